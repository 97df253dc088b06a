package notescaping.solver.sweep;

import java.util.Arrays;

/** For each floor, a list of the ladders that were reached and end there, linked through two arrays. */
final class Arrivals {
    static final int END = -1;

    private int[] first = new int[0];
    private int[] next = new int[0];

    void clear(int floors, int ladders) {
        first = first.length <= floors ? new int[floors + 1] : first;
        next = next.length < ladders ? new int[ladders] : next;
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
