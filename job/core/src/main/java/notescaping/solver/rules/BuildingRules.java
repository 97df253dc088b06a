package notescaping.solver.rules;

/** Checks a building against the problem's bounds. Every way of making a building goes through these checks. */
public final class BuildingRules {
    private BuildingRules() {}

    public static void checkSizes(int floors, int rooms, int ladders, int maxSize) {
        checkSize(FieldIndex.FLOORS, floors, 2, maxSize);
        checkSize(FieldIndex.ROOMS, rooms, 2, maxSize);
        checkSize(FieldIndex.LADDERS, ladders, 1, maxSize);
    }

    private static void checkSize(FieldIndex fieldIndex, int size, int least, int maxSize) {
        if (size < least || size > maxSize) {
            throw new RuleViolationException(
                    RuleViolationException.Kind.SIZE, fieldIndex, size, "must be from " + least + " to " + maxSize);
        }
    }

    static void checkCosts(int[] costs) {
        for (int i = 0; i < costs.length; i++) {
            if (outside(costs[i], Limits.MAX_COST_OR_GAIN)) {
                throw outOfRange(FieldIndex.cost(i), costs[i], "must be from 1 to " + Limits.MAX_COST_OR_GAIN);
            }
        }
    }

    static void checkLadders(int[] numbers, int floors, int rooms) {
        for (int i = 0; i < numbers.length; i += BuildingArrays.LADDER_SIZE) {
            checkFloorOrRoom(numbers, i, floors, "floors");
            checkFloorOrRoom(numbers, i + 2, floors, "floors");
            if (numbers[i] >= numbers[i + 2]) {
                throw new RuleViolationException(
                        RuleViolationException.Kind.DIRECTION,
                        FieldIndex.ladderNumber(i + 2),
                        numbers[i + 2],
                        "must be above fromFloor, which is " + numbers[i]);
            }
            checkFloorOrRoom(numbers, i + 1, rooms, "rooms");
            checkFloorOrRoom(numbers, i + 3, rooms, "rooms");
            if (outside(numbers[i + 4], Limits.MAX_COST_OR_GAIN)) {
                throw outOfRange(
                        FieldIndex.ladderNumber(i + 4), numbers[i + 4], "must be from 1 to " + Limits.MAX_COST_OR_GAIN);
            }
        }
    }

    private static void checkFloorOrRoom(int[] numbers, int i, int count, String noun) {
        if (outside(numbers[i], count)) {
            throw noSuchFloorOrRoom(FieldIndex.ladderNumber(i), numbers[i], count, noun);
        }
    }

    private static RuleViolationException noSuchFloorOrRoom(FieldIndex fieldIndex, int value, int count, String noun) {
        return outOfRange(
                fieldIndex,
                value,
                value < 1 ? noun + " are numbered from 1" : "the building has " + count + " " + noun);
    }

    private static boolean outside(int value, int most) {
        return value < 1 || value > most;
    }

    private static RuleViolationException outOfRange(FieldIndex fieldIndex, int value, String rule) {
        return new RuleViolationException(RuleViolationException.Kind.RANGE, fieldIndex, value, rule);
    }
}
