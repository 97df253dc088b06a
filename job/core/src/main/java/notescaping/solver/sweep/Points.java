package notescaping.solver.sweep;

import java.util.Arrays;

/** Ladder ends on one floor. Each is one long: its room in the upper half, and its ladder in the lower. */
final class Points {
    private static final int ROOM_SHIFT = Integer.SIZE;

    /** Two passes of this many bits cover any room up to {@link Limits#LARGEST_MAX_SIZE}. */
    private static final int RADIX_BITS = 10;

    private static final int RADIX_MASK = (1 << RADIX_BITS) - 1;

    /** Below this many points, clearing the radix counts costs more than comparing. */
    private static final int RADIX_FROM = 96;

    private final int[] counts = new int[1 << RADIX_BITS];
    private long[] points = new long[0];
    private long[] spare = new long[0];
    private int size;

    void reserve(int capacity) {
        points = new long[capacity];
        spare = new long[capacity];
    }

    void clear() {
        size = 0;
    }

    void add(int ladder, int room) {
        points[size++] = (long) room << ROOM_SHIFT | ladder;
    }

    int size() {
        return size;
    }

    boolean has(int i) {
        return i >= 0 && i < size;
    }

    int room(int i) {
        return (int) (points[i] >>> ROOM_SHIFT);
    }

    int ladder(int i) {
        return (int) points[i];
    }

    void sortByRoom() {
        if (size < RADIX_FROM) {
            Arrays.sort(points, 0, size);
        } else {
            countingSort(points, spare, ROOM_SHIFT);
            countingSort(spare, points, ROOM_SHIFT + RADIX_BITS);
        }
    }

    private void countingSort(long[] from, long[] to, int shift) {
        Arrays.fill(counts, 0);
        for (int i = 0; i < size; i++) {
            counts[(int) (from[i] >>> shift) & RADIX_MASK]++;
        }
        int start = 0;
        for (int digit = 0; digit < counts.length; digit++) {
            int count = counts[digit];
            counts[digit] = start;
            start += count;
        }
        for (int i = 0; i < size; i++) {
            to[counts[(int) (from[i] >>> shift) & RADIX_MASK]++] = from[i];
        }
    }
}
