package notescaping.solver.read.json;

import java.util.Arrays;

/** A growing list of ints that counts all it is given, but keeps no more than a valid case could need. */
final class Numbers {
    private final int most;
    private int[] kept = new int[16];
    private int count;

    Numbers(int most) {
        this.most = most;
    }

    void add(int number) {
        if (count == kept.length && count < most) {
            kept = Arrays.copyOf(kept, Math.min(most, 2 * count));
        }
        if (count < kept.length) {
            kept[count] = number;
        }
        count++;
    }

    /** For a hot loop to fill from {@link #count} on, as far as it has room, and then call {@link #filledTo}. */
    int[] array() {
        return kept;
    }

    void filledTo(int newCount) {
        count = newCount;
    }

    void clear() {
        count = 0;
    }

    int count() {
        return count;
    }

    int[] toArray() {
        return Arrays.copyOf(kept, count);
    }
}
