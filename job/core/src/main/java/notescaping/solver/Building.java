package notescaping.solver;

import java.util.List;
import java.util.stream.IntStream;
import notescaping.solver.rules.Limits;
import notescaping.solver.rules.Plan;
import notescaping.solver.rules.Rules;

/** Floors, rooms and ladders, all numbered from 1. A building that exists is valid, and never changes. */
public final class Building {
    private final Plan plan;

    Building(Plan plan) {
        this.plan = plan;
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
        return new Building(new Plan(rooms, floorCosts.clone(), numbers));
    }

    public int floors() {
        return plan.floors();
    }

    public int rooms() {
        return plan.rooms();
    }

    public int ladderCount() {
        return plan.ladderCount();
    }

    /** The health lost in walking from one room to the next on this floor. */
    public int floorCost(int floor) {
        return plan.floorCost(floor);
    }

    public Ladder ladder(int number) {
        return new Ladder(
                plan.fromFloor(number),
                plan.fromRoom(number),
                plan.toFloor(number),
                plan.toRoom(number),
                plan.healthGain(number));
    }

    Plan plan() {
        return plan;
    }
}
