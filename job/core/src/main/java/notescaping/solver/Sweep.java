package notescaping.solver;

/**
 * The sweep DP: O(n + k) time and memory for n floors and k ladders, whatever the number of rooms.
 *
 * <p>Ladders only lead up, so once the floors below it are done, every way onto a floor is known. The best way to the
 * foot of a ladder is then one of those arrivals plus a straight walk. Only ladders that were reached become arrivals,
 * so no sum ever starts from "unreached".
 *
 * <p>The start counts as the top of ladder 0. Ties go to the arrival with the lower number, which makes the route a
 * property of the building alone. An instance reuses its arrays, and so serves one thread.
 */
final class Sweep {
    private static final int START = 0;

    private final LaddersByFloor leaving = new LaddersByFloor();
    private final LaddersByFloor arriving = new LaddersByFloor();
    private final Floor floor = new Floor();

    /** For each ladder that was reached: the least loss at its top, and the ladder climbed before it. */
    private long[] loss = new long[0];

    private int[] previous = new int[0];

    Solution solve(Building building) {
        prepare(building);
        int top = building.floors();
        int highest = 1;
        for (int number = 1; number < top; number++) {
            if (arriving.any(number)) {
                highest = number;
                climbFrom(number, building);
            }
        }
        return arriving.any(top) ? walkToGoal(building) : new Solution.NoEscape(highest);
    }

    private void climbFrom(int number, Building building) {
        enter(number, building);
        for (int ladder = leaving.first(number); ladder != LaddersByFloor.END; ladder = leaving.next(ladder)) {
            floor.addExit(ladder, building.fromRoom(ladder));
        }
        floor.cross();
        for (int exit = 0; exit < floor.exits(); exit++) {
            int ladder = floor.ladderAt(exit);
            loss[ladder] = floor.lossAt(exit) - building.healthGain(ladder);
            previous[ladder] = floor.arrivalFor(exit);
            arriving.add(building.toFloor(ladder), ladder);
        }
    }

    private Solution walkToGoal(Building building) {
        enter(building.floors(), building);
        floor.addExit(building.ladderCount() + 1, building.rooms());
        floor.cross();
        return new Solution.Escaped(floor.lossAt(0), routeEndingWith(floor.arrivalFor(0)));
    }

    private void enter(int number, Building building) {
        floor.clear(building.floorCost(number));
        for (int ladder = arriving.first(number); ladder != LaddersByFloor.END; ladder = arriving.next(ladder)) {
            floor.addArrival(ladder, ladder == START ? 1 : building.toRoom(ladder), loss[ladder]);
        }
    }

    private Route routeEndingWith(int last) {
        int length = 0;
        for (int ladder = last; ladder != START; ladder = previous[ladder]) {
            length++;
        }
        int[] route = new int[length];
        for (int ladder = last; ladder != START; ladder = previous[ladder]) {
            route[--length] = ladder;
        }
        return new Route(route);
    }

    private void prepare(Building building) {
        int ladders = building.ladderCount();
        if (loss.length <= ladders) {
            loss = new long[ladders + 1];
            previous = new int[ladders + 1];
            floor.reserve(ladders);
        }
        leaving.clear(building.floors(), ladders);
        for (int ladder = ladders; ladder >= 1; ladder--) {
            leaving.add(building.fromFloor(ladder), ladder);
        }
        arriving.clear(building.floors(), ladders);
        arriving.add(1, START);
    }
}
