package notescaping.solver.sweep;

import java.util.Arrays;
import notescaping.solver.rules.Plan;

/**
 * A building's ladders in the order of the floors they leave, so that the sweep reads memory from front to back. The
 * sweep knows a ladder by its place here. The start is the top of the first, and the goal is the foot of the last.
 */
final class SortedLadders {
    static final int START = 0;

    private static final int NUMBER = 0;
    private static final int FROM_ROOM = 1;
    private static final int TO_FLOOR = 2;
    private static final int TO_ROOM = 3;
    private static final int GAIN = 4;
    private static final int WIDTH = 5;

    private int[] firstFrom = new int[0];
    private int[] rows = new int[0];
    private int goal;

    /** A counting sort. It costs what this building needs, not what the largest one before it did. */
    void sort(Plan building) {
        int floors = building.floors();
        goal = building.ladderCount() + 1;
        firstFrom = firstFrom.length < floors + 2 ? new int[floors + 2] : firstFrom;
        rows = rows.length < (goal + 1) * WIDTH ? new int[(goal + 1) * WIDTH] : rows;

        Arrays.fill(firstFrom, 0, floors + 1, 0);
        for (int number = 1; number < goal; number++) {
            firstFrom[building.fromFloor(number)]++;
        }
        // Each floor's entry becomes the end of its stretch, and falls to the beginning as the stretch is filled.
        int end = START + 1;
        for (int floor = 1; floor <= floors; floor++) {
            end += firstFrom[floor];
            firstFrom[floor] = end;
        }
        for (int number = 1; number < goal; number++) {
            int row = --firstFrom[building.fromFloor(number)] * WIDTH;
            rows[row + NUMBER] = number;
            rows[row + FROM_ROOM] = building.fromRoom(number);
            rows[row + TO_FLOOR] = building.toFloor(number);
            rows[row + TO_ROOM] = building.toRoom(number);
            rows[row + GAIN] = building.healthGain(number);
        }
        rows[START * WIDTH + TO_ROOM] = 1;
        rows[goal * WIDTH + FROM_ROOM] = building.rooms();
        firstFrom[floors + 1] = goal + 1;
    }

    int goal() {
        return goal;
    }

    /** The ladders that leave a floor run from here up to the first of the next floor. */
    int firstFrom(int floor) {
        return firstFrom[floor];
    }

    /** Its number in the input. */
    int number(int ladder) {
        return rows[ladder * WIDTH + NUMBER];
    }

    int fromRoom(int ladder) {
        return rows[ladder * WIDTH + FROM_ROOM];
    }

    int toFloor(int ladder) {
        return rows[ladder * WIDTH + TO_FLOOR];
    }

    int toRoom(int ladder) {
        return rows[ladder * WIDTH + TO_ROOM];
    }

    int healthGain(int ladder) {
        return rows[ladder * WIDTH + GAIN];
    }
}
