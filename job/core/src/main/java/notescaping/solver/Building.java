package notescaping.solver;

import java.util.List;
import java.util.stream.IntStream;

/** Floors, rooms and ladders, all numbered from 1. A building that exists is valid, and never changes. */
public final class Building {
    /** How many numbers make a ladder. */
    static final int LADDER_SIZE = 5;

    private final int rooms;
    private final int[] floorCosts;
    private final int[] ladders;

    /** Keeps the arrays. The caller has checked the sizes with {@link Rules#checkSizes}. */
    Building(int rooms, int[] floorCosts, int[] ladders) {
        Rules.checkCosts(floorCosts);
        Rules.checkLadders(ladders, floorCosts.length, rooms);
        this.rooms = rooms;
        this.floorCosts = floorCosts;
        this.ladders = ladders;
    }

    /**
     * A building with one floor for each cost.
     *
     * @throws IllegalArgumentException if a number is out of bounds or a ladder does not lead upward
     */
    public static Building of(int rooms, int[] floorCosts, List<Ladder> ladders) {
        Rules.checkSizes(floorCosts.length, rooms, ladders.size(), Limits.LARGEST_MAX_SIZE);
        int[] numbers = ladders.stream()
                .flatMapToInt(l -> IntStream.of(l.fromFloor(), l.fromRoom(), l.toFloor(), l.toRoom(), l.healthGain()))
                .toArray();
        return new Building(rooms, floorCosts.clone(), numbers);
    }

    public int floors() {
        return floorCosts.length;
    }

    public int rooms() {
        return rooms;
    }

    public int ladderCount() {
        return ladders.length / LADDER_SIZE;
    }

    /** The health lost in walking from one room to the next on this floor. */
    public int floorCost(int floor) {
        return floorCosts[floor - 1];
    }

    public Ladder ladder(int number) {
        return new Ladder(fromFloor(number), fromRoom(number), toFloor(number), toRoom(number), healthGain(number));
    }

    int fromFloor(int ladder) {
        return ladders[ladder * LADDER_SIZE - 5];
    }

    int fromRoom(int ladder) {
        return ladders[ladder * LADDER_SIZE - 4];
    }

    int toFloor(int ladder) {
        return ladders[ladder * LADDER_SIZE - 3];
    }

    int toRoom(int ladder) {
        return ladders[ladder * LADDER_SIZE - 2];
    }

    int healthGain(int ladder) {
        return ladders[ladder * LADDER_SIZE - 1];
    }
}
