package notescaping.solver.sweep;

import notescaping.solver.Solution;
import notescaping.solver.rules.Plan;

/**
 * The sweep DP: O(n + k) time and memory for n floors and k ladders, whatever the number of rooms.
 *
 * <p>Ladders only lead up, so once the floors below it are done, every way onto a floor is known. The best way to the
 * foot of a ladder is then one of those arrivals plus a straight walk. Only ladders that were reached become arrivals,
 * so no sum ever starts from "unreached".
 *
 * <p>Ties go to the arrival with the lower number, which makes the route a property of the building alone. An instance
 * reuses its arrays, and so serves one thread.
 */
public final class Sweep {
    /** With this few arrivals or exits on a floor, trying every pair is linear too, and quicker than sorting. */
    private static final int FEW = 6;

    private final SortedLadders ladders = new SortedLadders();
    private final Arrivals reached = new Arrivals();
    private final Points arrivals = new Points();
    private final Points exits = new Points();

    /** For each ladder, the least loss known: at its foot while its floor is crossed, and after that at its top. */
    private long[] loss = new long[0];

    /** For each ladder, the one climbed before it on the way with that loss. */
    private int[] previous = new int[0];

    public Solution solve(Plan building) {
        prepare(building);
        reached.add(1, SortedLadders.START);
        int highest = 1;
        for (int floor = 1; floor <= building.floors(); floor++) {
            if (reached.any(floor)) {
                highest = floor;
                cross(floor, building.floorCost(floor));
                climbFrom(floor);
            }
        }
        return highest == building.floors()
                ? new Solution.Escaped(loss[ladders.goal()], route())
                : new Solution.NoEscape(highest);
    }

    /** Finds the best arrival for each ladder that leaves this floor. */
    private void cross(int floor, long cost) {
        arrivals.clear();
        for (int ladder = reached.first(floor); ladder != Arrivals.END; ladder = reached.next(ladder)) {
            arrivals.add(ladder, ladders.toRoom(ladder));
        }
        exits.clear();
        for (int ladder = ladders.firstFrom(floor); ladder < ladders.firstFrom(floor + 1); ladder++) {
            exits.add(ladder, ladders.fromRoom(ladder));
            loss[ladder] = Long.MAX_VALUE;
        }
        if (Math.min(arrivals.size(), exits.size()) <= FEW) {
            tryEveryPair(cost);
        } else {
            arrivals.sortByRoom();
            exits.sortByRoom();
            pass(0, 0, +1, cost);
            pass(arrivals.size() - 1, exits.size() - 1, -1, cost);
        }
    }

    /**
     * Walks the floor in one direction. Every arrival behind the walker pays the same for each further room, so the
     * best of them stays the best until another is passed.
     */
    private void pass(int firstArrival, int firstExit, int direction, long cost) {
        long step = direction * cost;
        long bestAtZero = Long.MAX_VALUE; // arrivals are compared by what they would have lost in room 0
        int best = Arrivals.END;
        int a = firstArrival;
        for (int e = firstExit; exits.has(e); e += direction) {
            for (; arrivals.has(a) && (exits.room(e) - arrivals.room(a)) * direction >= 0; a += direction) {
                long atZero = loss[arrivals.ladder(a)] - step * arrivals.room(a);
                if (beats(atZero, arrivals.ladder(a), bestAtZero, best)) {
                    bestAtZero = atZero;
                    best = arrivals.ladder(a);
                }
            }
            if (best != Arrivals.END) {
                offer(exits.ladder(e), best, bestAtZero + step * exits.room(e));
            }
        }
    }

    private void tryEveryPair(long cost) {
        for (int a = 0; a < arrivals.size(); a++) {
            for (int e = 0; e < exits.size(); e++) {
                long walk = cost * Math.abs(exits.room(e) - arrivals.room(a));
                offer(exits.ladder(e), arrivals.ladder(a), loss[arrivals.ladder(a)] + walk);
            }
        }
    }

    private void offer(int exit, int arrival, long lossAtFoot) {
        if (beats(lossAtFoot, arrival, loss[exit], previous[exit])) {
            loss[exit] = lossAtFoot;
            previous[exit] = arrival;
        }
    }

    private boolean beats(long value, int ladder, long otherValue, int other) {
        return value < otherValue || (value == otherValue && ladders.number(ladder) < ladders.number(other));
    }

    private void climbFrom(int floor) {
        int end = Math.min(ladders.firstFrom(floor + 1), ladders.goal());
        for (int ladder = ladders.firstFrom(floor); ladder < end; ladder++) {
            loss[ladder] -= ladders.healthGain(ladder);
            reached.add(ladders.toFloor(ladder), ladder);
        }
    }

    private Route route() {
        int length = 0;
        for (int ladder = previous[ladders.goal()]; ladder != SortedLadders.START; ladder = previous[ladder]) {
            length++;
        }
        int[] route = new int[length];
        for (int ladder = previous[ladders.goal()]; ladder != SortedLadders.START; ladder = previous[ladder]) {
            route[--length] = ladders.number(ladder);
        }
        return new Route(route);
    }

    private void prepare(Plan building) {
        ladders.sort(building);
        int count = ladders.goal() + 1;
        reached.clear(building.floors(), count);
        if (loss.length < count) {
            loss = new long[count];
            previous = new int[count];
            arrivals.reserve(count);
            exits.reserve(count);
        }
    }
}
