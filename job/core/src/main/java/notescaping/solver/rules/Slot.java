package notescaping.solver.rules;

import java.util.List;

/**
 * Identifies one number of a case. The index counts from 0 through all the costs, or through all the ladders' numbers.
 */
public record Slot(Field field, int index) {
    public static final Slot FLOORS = new Slot(Field.FLOORS, 0);
    public static final Slot ROOMS = new Slot(Field.ROOMS, 0);
    public static final Slot LADDERS = new Slot(Field.LADDERS, -1);
    public static final List<Slot> SIZES = List.of(FLOORS, ROOMS, LADDERS);

    private static final List<String> LADDER_NAMES =
            List.of("fromFloor", "fromRoom", "toFloor", "toRoom", "healthGain");

    public static Slot cost(int index) {
        return new Slot(Field.FLOOR_COSTS, index);
    }

    public static Slot ladderNumber(int index) {
        return new Slot(Field.LADDERS, index);
    }

    /** Returns which of a ladder's five numbers a JSON name means, in any accepted spelling; else -1. */
    public static int ofLadder(String name) {
        int index = LADDER_NAMES.indexOf(name);
        for (int i = 0; index < 0 && i < LADDER_NAMES.size(); i++) {
            index = LADDER_NAMES.get(i).equalsIgnoreCase(Field.letters(name)) ? i : -1;
        }
        return index;
    }

    /** The floor or ladder that the number belongs to, such as "ladder 3"; empty for the building's sizes. */
    public String owner() {
        if (field == Field.FLOOR_COSTS) {
            return "floor " + (index + 1);
        }
        return field == Field.LADDERS && index >= 0 ? "ladder " + (index / Plan.LADDER_SIZE + 1) : "";
    }

    public String name() {
        return switch (field) {
            case FLOOR_COSTS -> "the cost";
            case LADDERS -> index < 0 ? "the number of ladders" : LADDER_NAMES.get(index % Plan.LADDER_SIZE);
            default -> field.jsonName();
        };
    }
}
