package notescaping.solver.sweep;

import java.util.Arrays;

/**
 * Finds the least loss at every exit of a floor that has many arrivals and exits. Both are added as points, numbered
 * from 0, which are then sorted by room and walked in each direction.
 */
final class CrowdedFloor {
    /** Above any loss, and low enough that a walk along the floor can't overflow it. */
    static final long UNREACHED = Long.MAX_VALUE / 2;

    private static final int ROOM_SHIFT = Integer.SIZE;

    /** Two passes of this many bits cover any room up to {@link Limits#LARGEST_MAX_SIZE}. */
    private static final int RADIX_BITS = 10;

    private static final int RADIX = 1 << RADIX_BITS;

    private final int[] low = new int[RADIX];
    private final int[] high = new int[RADIX];

    /** A point's room is in the upper half, and its number in the lower. */
    private long[] points = new long[0];

    private long[] spare = new long[0];
    private long[] losses = new long[0];
    private int size;

    void clear(int capacity) {
        if (points.length < capacity) {
            points = new long[Math.max(capacity, 2 * points.length)];
            spare = new long[points.length];
            losses = new long[points.length];
        }
        Arrays.fill(low, 0);
        Arrays.fill(high, 0);
        size = 0;
    }

    void add(int room, long loss) {
        low[room & (RADIX - 1)]++;
        high[room >>> RADIX_BITS]++;
        losses[size] = loss;
        points[size] = (long) room << ROOM_SHIFT | size;
        size++;
    }

    /** Afterwards each point has the least loss with which a walk from any point reaches it. */
    void walkBothWays(long cost) {
        sort(points, spare, low, ROOM_SHIFT);
        sort(spare, points, high, ROOM_SHIFT + RADIX_BITS);
        walk(0, 1, cost);
        walk(size - 1, -1, cost);
    }

    long loss(int point) {
        return losses[point];
    }

    /**
     * Walks in one direction. Each further room costs the same from every earlier point, so it is enough to keep the
     * least loss as measured at room 0.
     */
    private void walk(int first, int direction, long cost) {
        long step = direction * cost;
        long bestAtZero = UNREACHED;
        for (int i = 0; i < size; i++) {
            long point = points[first + i * direction];
            long fromZero = step * (point >>> ROOM_SHIFT);
            bestAtZero = lesser(bestAtZero, losses[(int) point] - fromZero);
            losses[(int) point] = bestAtZero + fromZero;
        }
    }

    /** Math.min without a branch, which the processor would mispredict half the time. */
    static long lesser(long a, long b) {
        return b + ((a - b) & ((a - b) >> (Long.SIZE - 1)));
    }

    private void sort(long[] from, long[] to, int[] counts, int shift) {
        CountingSort.toStarts(counts, RADIX);
        for (int i = 0; i < size; i++) {
            to[counts[(int) (from[i] >>> shift) & (RADIX - 1)]++] = from[i];
        }
    }
}
