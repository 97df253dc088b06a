package notescaping.solver.read.json;

import java.util.Arrays;

/** A growing list of ints. It counts every number that is added, but stores no more than a valid case can have. */
public final class BoundedIntList {
    private final int most;
    private int[] kept = new int[16];
    private int count;

    public BoundedIntList(int most) {
        this.most = most;
    }

    public void add(int number) {
        if (count == kept.length && count < most) {
            kept = Arrays.copyOf(kept, Math.min(most, 2 * count));
        }
        if (count < kept.length) {
            kept[count] = number;
        }
        count++;
    }

    /** The backing array, for a hot loop to fill from {@link #count} on. Call {@link #filledTo} afterwards. */
    public int[] array() {
        return kept;
    }

    public void filledTo(int newCount) {
        count = newCount;
    }

    public void clear() {
        count = 0;
    }

    public int count() {
        return count;
    }

    public int[] toArray() {
        return Arrays.copyOf(kept, count);
    }
}
