package notescaping.solver;

import java.util.List;
import java.util.stream.IntStream;
import notescaping.solver.rules.BuildingArrays;
import notescaping.solver.rules.BuildingRules;
import notescaping.solver.rules.Limits;

/** Floors, rooms and ladders, all numbered from 1. A building that exists is valid, and never changes. */
public final class Building {
    private final BuildingArrays arrays;

    Building(BuildingArrays arrays) {
        this.arrays = arrays;
    }

    /**
     * A building with one floor for each cost.
     *
     * @throws IllegalArgumentException if a number is out of bounds or a ladder does not lead upward
     */
    public static Building of(int rooms, int[] floorCosts, List<Ladder> ladders) {
        BuildingRules.checkSizes(floorCosts.length, rooms, ladders.size(), Limits.LARGEST_MAX_SIZE);
        int[] numbers = ladders.stream()
                .flatMapToInt(l -> IntStream.of(l.fromFloor(), l.fromRoom(), l.toFloor(), l.toRoom(), l.healthGain()))
                .toArray();
        return new Building(new BuildingArrays(rooms, floorCosts.clone(), numbers));
    }

    public int floors() {
        return arrays.floors();
    }

    public int rooms() {
        return arrays.rooms();
    }

    public int ladderCount() {
        return arrays.ladderCount();
    }

    /** The health lost in walking from one room to the next on this floor. */
    public int floorCost(int floor) {
        return arrays.floorCost(floor);
    }

    public Ladder ladder(int number) {
        return new Ladder(
                arrays.fromFloor(number),
                arrays.fromRoom(number),
                arrays.toFloor(number),
                arrays.toRoom(number),
                arrays.healthGain(number));
    }

    BuildingArrays arrays() {
        return arrays;
    }
}
