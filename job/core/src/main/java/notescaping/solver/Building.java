package notescaping.solver;

import java.util.List;
import java.util.stream.IntStream;
import notescaping.solver.rules.BuildingArrays;
import notescaping.solver.rules.BuildingRules;
import notescaping.solver.rules.Limits;

/** A valid, immutable building. Its floors, rooms and ladders are all numbered from 1. */
public final class Building {
    private final BuildingArrays arrays;

    Building(BuildingArrays arrays) {
        this.arrays = arrays;
    }

    /**
     * Checks and copies the numbers of a building.
     *
     * @param rooms the number of rooms on each floor, from 2 to 1,000,000
     * @param floorCosts one cost for each floor, from the bottom up: 2 to 1,000,000 costs, each from 1 to 1,000,000
     * @param ladders 1 to 1,000,000 ladders, in any order
     * @return the building
     * @throws IllegalArgumentException if a number is out of bounds or a ladder does not lead upward
     */
    public static Building of(int rooms, int[] floorCosts, List<Ladder> ladders) {
        BuildingRules.checkSizes(floorCosts.length, rooms, ladders.size(), Limits.LARGEST_MAX_SIZE);
        int[] numbers = ladders.stream()
                .flatMapToInt(l -> IntStream.of(l.fromFloor(), l.fromRoom(), l.toFloor(), l.toRoom(), l.healthGain()))
                .toArray();
        return new Building(new BuildingArrays(rooms, floorCosts.clone(), numbers));
    }

    /** {@return the number of floors} */
    public int floors() {
        return arrays.floors();
    }

    /** {@return the number of rooms on each floor} */
    public int rooms() {
        return arrays.rooms();
    }

    /** {@return the number of ladders} */
    public int ladderCount() {
        return arrays.ladderCount();
    }

    /**
     * Returns a floor's cost.
     *
     * @param floor from 1 to {@link #floors}
     * @return the health lost in walking from one room to the next on this floor
     */
    public int floorCost(int floor) {
        return arrays.floorCost(floor);
    }

    /**
     * Returns a ladder by its number, as a route gives it.
     *
     * @param number from 1 to {@link #ladderCount}, in the order of the input
     * @return the ladder
     */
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
