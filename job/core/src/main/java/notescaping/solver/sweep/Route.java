package notescaping.solver.sweep;

import java.util.AbstractList;
import java.util.RandomAccess;

/** A read-only list of ladder numbers. A route can hold a million, so they are not boxed. */
final class Route extends AbstractList<Integer> implements RandomAccess {
    private final int[] ladders;

    private Route(int[] ladders) {
        this.ladders = ladders;
    }

    static Route reversing(int[] downward, int length) {
        int[] ladders = new int[length];
        for (int i = 0; i < length; i++) {
            ladders[i] = downward[length - 1 - i];
        }
        return new Route(ladders);
    }

    @Override
    public Integer get(int index) {
        return ladders[index];
    }

    @Override
    public int size() {
        return ladders.length;
    }
}
