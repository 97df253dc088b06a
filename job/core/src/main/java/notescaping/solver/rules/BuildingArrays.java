package notescaping.solver.rules;

/** A validated building, in the flat arrays that the readers fill and the sweep reads. Ladders are numbered from 1. */
public final class BuildingArrays {
    /** How many numbers make a ladder. */
    public static final int LADDER_SIZE = 5;

    private final int rooms;
    private final int[] floorCosts;
    private final int[] ladders;

    /** Takes over the arrays without copying them. The caller must have called {@link BuildingRules#checkSizes}. */
    public BuildingArrays(int rooms, int[] floorCosts, int[] ladders) {
        BuildingRules.checkCosts(floorCosts);
        BuildingRules.checkLadders(ladders, floorCosts.length, rooms);
        this.rooms = rooms;
        this.floorCosts = floorCosts;
        this.ladders = ladders;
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

    public int floorCost(int floor) {
        return floorCosts[floor - 1];
    }

    public int fromFloor(int ladder) {
        return ladders[ladder * LADDER_SIZE - 5];
    }

    public int fromRoom(int ladder) {
        return ladders[ladder * LADDER_SIZE - 4];
    }

    public int toFloor(int ladder) {
        return ladders[ladder * LADDER_SIZE - 3];
    }

    public int toRoom(int ladder) {
        return ladders[ladder * LADDER_SIZE - 2];
    }

    public int healthGain(int ladder) {
        return ladders[ladder * LADDER_SIZE - 1];
    }
}
