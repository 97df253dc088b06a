package notescaping.solver.sweep;

import java.util.Arrays;
import notescaping.solver.rules.BuildingArrays;

/**
 * The ways onto each floor: the tops of the ladders reached so far. Each floor owns a range of one array, with room for
 * every ladder that ends there.
 */
final class Arrivals {
    private int[] firsts = new int[0];
    private int[] ends = new int[0];

    /** Two longs for each arrival: its loss, and then its room and ladder packed together. */
    private long[] rows = new long[0];

    /** Resets for a building. The start is the first floor's only arrival. */
    void reset(BuildingArrays building) {
        int floors = building.floors() + 1;
        if (firsts.length < floors) {
            firsts = new int[floors];
            ends = new int[floors];
        }
        rows = rows.length < 2 * (building.ladderCount() + 1) ? new long[2 * (building.ladderCount() + 1)] : rows;
        Arrays.fill(firsts, 0, floors, 0);
        firsts[1] = 1;
        for (int number = 1; number <= building.ladderCount(); number++) {
            firsts[building.toFloor(number)]++;
        }
        CountingSort.toStarts(firsts, floors);
        System.arraycopy(firsts, 0, ends, 0, floors);
        add(1, 1, 0, 0);
    }

    void add(int floor, int room, long loss, int ladder) {
        int row = 2 * ends[floor]++;
        rows[row] = loss;
        rows[row + 1] = (long) room << Integer.SIZE | ladder;
    }

    int first(int floor) {
        return firsts[floor];
    }

    int end(int floor) {
        return ends[floor];
    }

    int count(int floor) {
        return ends[floor] - firsts[floor];
    }

    int highestFloor(int top) {
        int floor = top;
        while (count(floor) == 0) {
            floor--;
        }
        return floor;
    }

    long loss(int arrival) {
        return rows[2 * arrival];
    }

    int room(int arrival) {
        return (int) (rows[2 * arrival + 1] >>> Integer.SIZE);
    }

    int ladder(int arrival) {
        return (int) rows[2 * arrival + 1];
    }
}
