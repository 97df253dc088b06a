package notescaping.solver;

import java.util.Arrays;

/** A list of ladders for each floor, linked through two arrays. A ladder is on one list at most. */
final class LaddersByFloor {
    static final int END = -1;

    private int[] first = new int[0];
    private int[] next = new int[0];

    /** Empties the lists. It costs what this building needs, not what the largest one before it did. */
    void clear(int floors, int ladders) {
        if (first.length <= floors) {
            first = new int[floors + 1];
        }
        if (next.length <= ladders) {
            next = new int[ladders + 1];
        }
        Arrays.fill(first, 0, floors + 1, END);
    }

    void add(int floor, int ladder) {
        next[ladder] = first[floor];
        first[floor] = ladder;
    }

    boolean any(int floor) {
        return first[floor] != END;
    }

    int first(int floor) {
        return first[floor];
    }

    int next(int ladder) {
        return next[ladder];
    }
}
