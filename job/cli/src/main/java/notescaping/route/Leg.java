package notescaping.route;

import java.util.ArrayList;
import java.util.List;
import notescaping.solver.Building;
import notescaping.solver.Ladder;

/**
 * The part of a route on one floor: a walk, then a ladder, unless it ends at the goal.
 *
 * @param ladder the number of the ladder climbed, or 0 at the goal
 * @param lossBefore the health lost on arriving at this floor
 * @param lossAfter the health lost at the end of the walk
 */
record Leg(int floor, int fromRoom, int toRoom, int ladder, long lossBefore, long lossAfter) {

    static List<Leg> of(Building building, List<Integer> route) {
        List<Leg> legs = new ArrayList<>();
        int floor = 1;
        int room = 1;
        long loss = 0;
        for (int number : route) {
            Ladder ladder = building.ladder(number);
            Leg leg = walk(building, floor, room, ladder.fromRoom(), number, loss);
            legs.add(leg);
            floor = ladder.toFloor();
            room = ladder.toRoom();
            loss = leg.lossAfter() - ladder.healthGain();
        }
        legs.add(walk(building, floor, room, building.rooms(), 0, loss));
        return legs;
    }

    private static Leg walk(Building building, int floor, int from, int to, int ladder, long loss) {
        return new Leg(floor, from, to, ladder, loss, loss + (long) Math.abs(to - from) * building.floorCost(floor));
    }
}
