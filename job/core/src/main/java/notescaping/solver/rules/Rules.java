package notescaping.solver.rules;

/** Checks a building against the problem's bounds. Every way of making a building goes through these checks. */
public final class Rules {
    private Rules() {}

    public static void checkSizes(int floors, int rooms, int ladders, int maxSize) {
        checkSize(Slot.FLOORS, floors, 2, maxSize);
        checkSize(Slot.ROOMS, rooms, 2, maxSize);
        checkSize(Slot.LADDERS, ladders, 1, maxSize);
    }

    private static void checkSize(Slot slot, int size, int least, int maxSize) {
        if (size < least || size > maxSize) {
            throw new Violation(Violation.Kind.SIZE, slot, size, "must be from " + least + " to " + maxSize);
        }
    }

    static void checkCosts(int[] costs) {
        for (int i = 0; i < costs.length; i++) {
            if (outside(costs[i], Limits.HEALTH)) {
                throw outOfRange(Slot.cost(i), costs[i], "must be from 1 to " + Limits.HEALTH);
            }
        }
    }

    static void checkLadders(int[] numbers, int floors, int rooms) {
        for (int i = 0; i < numbers.length; i += Plan.LADDER_SIZE) {
            checkPlace(numbers, i, floors, "floors");
            checkPlace(numbers, i + 2, floors, "floors");
            if (numbers[i] >= numbers[i + 2]) {
                throw new Violation(
                        Violation.Kind.DIRECTION,
                        Slot.ladderNumber(i + 2),
                        numbers[i + 2],
                        "must be above fromFloor, which is " + numbers[i]);
            }
            checkPlace(numbers, i + 1, rooms, "rooms");
            checkPlace(numbers, i + 3, rooms, "rooms");
            if (outside(numbers[i + 4], Limits.HEALTH)) {
                throw outOfRange(Slot.ladderNumber(i + 4), numbers[i + 4], "must be from 1 to " + Limits.HEALTH);
            }
        }
    }

    private static void checkPlace(int[] numbers, int i, int count, String places) {
        if (outside(numbers[i], count)) {
            throw noSuchPlace(Slot.ladderNumber(i), numbers[i], count, places);
        }
    }

    private static Violation noSuchPlace(Slot slot, int value, int count, String places) {
        return outOfRange(
                slot, value, value < 1 ? places + " are numbered from 1" : "the building has " + count + " " + places);
    }

    private static boolean outside(int value, int most) {
        return value < 1 || value > most;
    }

    private static Violation outOfRange(Slot slot, int value, String rule) {
        return new Violation(Violation.Kind.RANGE, slot, value, rule);
    }
}
