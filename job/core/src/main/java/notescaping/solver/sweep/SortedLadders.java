package notescaping.solver.sweep;

import java.util.Arrays;
import notescaping.solver.rules.BuildingArrays;

/**
 * A building's ladders, sorted by the floor that they leave, so that the sweep reads memory in order. The sweep refers
 * to a ladder by its index here, from 0.
 */
final class SortedLadders {
    /** Enough for any of a ladder's numbers, so that three fit in a long and four ladders in a cache line. */
    private static final int BITS = 21;

    private static final int MASK = (1 << BITS) - 1;

    private int[] ends = new int[0];
    private long[] rows = new long[0];

    /** A counting sort. It clears only what this building needs, so a small one after a large one stays cheap. */
    void sort(BuildingArrays building) {
        int count = building.ladderCount();
        ends = ends.length <= building.floors() ? new int[building.floors() + 1] : ends;
        rows = rows.length < 2 * count ? new long[2 * count] : rows;
        Arrays.fill(ends, 0, building.floors() + 1, 0);
        for (int number = 1; number <= count; number++) {
            ends[building.fromFloor(number)]++;
        }
        CountingSort.toStarts(ends, building.floors() + 1);
        fillRows(building);
    }

    /** Fills the rows. Each floor's entry in {@code ends} moves from the start of its range to the end. */
    private void fillRows(BuildingArrays building) {
        for (int number = 1; number <= building.ladderCount(); number++) {
            int row = 2 * ends[building.fromFloor(number)]++;
            rows[row] = pack(building.fromFloor(number), building.fromRoom(number), number);
            rows[row + 1] = pack(building.toFloor(number), building.toRoom(number), building.healthGain(number));
        }
    }

    private static long pack(long floor, long room, long third) {
        return floor << (2 * BITS) | room << BITS | third;
    }

    /** The index after the last ladder that leaves this floor. */
    int endOf(int floor) {
        return ends[floor];
    }

    int fromFloor(int ladder) {
        return (int) (rows[2 * ladder] >>> (2 * BITS));
    }

    int fromRoom(int ladder) {
        return (int) (rows[2 * ladder] >>> BITS) & MASK;
    }

    /** Its number in the input. */
    int number(int ladder) {
        return (int) rows[2 * ladder] & MASK;
    }

    int toFloor(int ladder) {
        return (int) (rows[2 * ladder + 1] >>> (2 * BITS));
    }

    int toRoom(int ladder) {
        return (int) (rows[2 * ladder + 1] >>> BITS) & MASK;
    }

    int healthGain(int ladder) {
        return (int) rows[2 * ladder + 1] & MASK;
    }
}
