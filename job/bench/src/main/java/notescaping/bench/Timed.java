package notescaping.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A whole process, from its start to its exit. */
record Timed(double millis, List<String> lines) {

    static Timed run(List<String> command, Path input) throws IOException, InterruptedException {
        Path output = input.resolveSibling("output.txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectInput(input.toFile())
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        long start = System.nanoTime();
        int code = builder.start().waitFor();
        double millis = (System.nanoTime() - start) / 1e6;
        if (code != 0) {
            throw new IllegalStateException(command + " exited with " + code);
        }
        return new Timed(millis, Files.readAllLines(output));
    }
}
