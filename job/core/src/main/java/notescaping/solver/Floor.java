package notescaping.solver;

import java.util.Arrays;

/** One floor at a time: given the arrivals on it, finds the best one for each exit. */
final class Floor {
    /** With this few arrivals or exits, trying every pair is linear too, and quicker than sorting. */
    private static final int FEW = 6;

    private final Points arrivals = new Points();
    private final Points exits = new Points();
    private long cost;

    /** By an arrival's place in the order added. */
    private long[] arrivalLoss = new long[0];

    /** By an exit's place in the order added. */
    private long[] exitLoss = new long[0];

    private int[] exitArrival = new int[0];

    void reserve(int points) {
        arrivals.reserve(points);
        exits.reserve(points);
        arrivalLoss = new long[points];
        exitLoss = new long[points];
        exitArrival = new int[points];
    }

    void clear(int costPerRoom) {
        cost = costPerRoom;
        arrivals.clear();
        exits.clear();
    }

    void addArrival(int ladder, int room, long loss) {
        arrivalLoss[arrivals.size()] = loss;
        arrivals.add(ladder, room);
    }

    void addExit(int ladder, int room) {
        exits.add(ladder, room);
    }

    /** Settles every exit. The floor must have an arrival. */
    void cross() {
        if (Math.min(arrivals.size(), exits.size()) <= FEW) {
            tryEveryPair();
        } else {
            arrivals.sortByRoom();
            exits.sortByRoom();
            Arrays.fill(exitLoss, 0, exits.size(), Long.MAX_VALUE);
            pass(0, 0, +1);
            pass(arrivals.size() - 1, exits.size() - 1, -1);
        }
    }

    /**
     * Walks the floor in one direction. Every arrival behind the walker pays the same for each further room, so the
     * best of them stays the best until another is passed.
     */
    private void pass(int firstArrival, int firstExit, int direction) {
        long step = direction * cost;
        long best = Long.MAX_VALUE; // what the best arrival so far would have lost in room 0
        int bestLadder = -1;
        int a = firstArrival;
        for (int e = firstExit; exits.has(e); e += direction) {
            int room = exits.room(e);
            for (; arrivals.has(a) && (room - arrivals.room(a)) * direction >= 0; a += direction) {
                long loss = arrivalLoss[arrivals.place(a)] - step * arrivals.room(a);
                if (beats(loss, arrivals.ladder(a), best, bestLadder)) {
                    best = loss;
                    bestLadder = arrivals.ladder(a);
                }
            }
            int exit = exits.place(e);
            if (bestLadder >= 0 && beats(best + step * room, bestLadder, exitLoss[exit], exitArrival[exit])) {
                exitLoss[exit] = best + step * room;
                exitArrival[exit] = bestLadder;
            }
        }
    }

    private void tryEveryPair() {
        for (int e = 0; e < exits.size(); e++) {
            long best = Long.MAX_VALUE;
            int bestLadder = -1;
            for (int a = 0; a < arrivals.size(); a++) {
                long loss = arrivalLoss[a] + cost * Math.abs(exits.room(e) - arrivals.room(a));
                if (beats(loss, arrivals.ladder(a), best, bestLadder)) {
                    best = loss;
                    bestLadder = arrivals.ladder(a);
                }
            }
            exitLoss[e] = best;
            exitArrival[e] = bestLadder;
        }
    }

    private static boolean beats(long loss, int ladder, long otherLoss, int otherLadder) {
        return loss < otherLoss || (loss == otherLoss && ladder < otherLadder);
    }

    int exits() {
        return exits.size();
    }

    int ladderAt(int exit) {
        return exits.ladder(exit);
    }

    long lossAt(int exit) {
        return exitLoss[exits.place(exit)];
    }

    int arrivalFor(int exit) {
        return exitArrival[exits.place(exit)];
    }
}
