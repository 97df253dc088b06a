package notescaping.solver.rules;

import java.util.List;

/**
 * Identifies one number of a case. The index counts from 0 through all the costs, or through all the ladders' numbers.
 */
public record FieldIndex(CaseField field, int index) {
    public static final FieldIndex FLOORS = new FieldIndex(CaseField.FLOORS, 0);
    public static final FieldIndex ROOMS = new FieldIndex(CaseField.ROOMS, 0);
    public static final FieldIndex LADDERS = new FieldIndex(CaseField.LADDERS, -1);
    public static final List<FieldIndex> SIZES = List.of(FLOORS, ROOMS, LADDERS);

    private static final List<String> LADDER_NAMES =
            List.of("fromFloor", "fromRoom", "toFloor", "toRoom", "healthGain");

    public static FieldIndex cost(int index) {
        return new FieldIndex(CaseField.FLOOR_COSTS, index);
    }

    public static FieldIndex ladderNumber(int index) {
        return new FieldIndex(CaseField.LADDERS, index);
    }

    /** Returns which of a ladder's five numbers a JSON name means, in any accepted spelling; else -1. */
    public static int ofLadder(String name) {
        int index = LADDER_NAMES.indexOf(name);
        for (int i = 0; index < 0 && i < LADDER_NAMES.size(); i++) {
            index = LADDER_NAMES.get(i).equalsIgnoreCase(CaseField.letters(name)) ? i : -1;
        }
        return index;
    }

    /** The floor or ladder that the number belongs to, such as "ladder 3"; empty for the building's sizes. */
    public String element() {
        if (field == CaseField.FLOOR_COSTS) {
            return "floor " + (index + 1);
        }
        return field == CaseField.LADDERS && index >= 0 ? "ladder " + (index / BuildingArrays.LADDER_SIZE + 1) : "";
    }

    public String name() {
        return switch (field) {
            case FLOOR_COSTS -> "the cost";
            case LADDERS -> index < 0 ? "the number of ladders" : LADDER_NAMES.get(index % BuildingArrays.LADDER_SIZE);
            default -> field.jsonName();
        };
    }
}
