package notescaping.solver.sweep;

import java.util.AbstractList;
import java.util.RandomAccess;

/** A read-only list of ladder numbers. A route can hold a million, so they are not boxed. */
final class Route extends AbstractList<Integer> implements RandomAccess {
    private final int[] ladders;

    Route(int[] ladders) {
        this.ladders = ladders;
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
