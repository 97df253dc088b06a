package notescaping.testing;

import static java.util.stream.Collectors.joining;

import java.util.stream.IntStream;

/** Documents whose answers are known without solving them. */
public final class Cases {
    private Cases() {}

    /** A case whose answer is minus the gain. */
    public static String gaining(int gain) {
        return "2 2 1\n1 1\n1 1 2 2 " + gain + "\n";
    }

    /** The largest loss at this size: the whole of every floor is walked. */
    public static String longestWalk(int size) {
        return size + " " + size + " " + (size - 1) + "\n" + "1000000 ".repeat(size) + "\n"
                + IntStream.range(1, size)
                        .mapToObj(floor -> floor + " " + size + " " + (floor + 1) + " 1 1\n")
                        .collect(joining());
    }
}
