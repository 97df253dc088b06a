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
record RouteSegment(int floor, int fromRoom, int toRoom, int ladder, long lossBefore, long lossAfter) {

    static List<RouteSegment> of(Building building, List<Integer> route) {
        List<RouteSegment> segments = new ArrayList<>();
        int floor = 1;
        int room = 1;
        long loss = 0;
        for (int number : route) {
            Ladder ladder = building.ladder(number);
            RouteSegment segment = walk(building, floor, room, ladder.fromRoom(), number, loss);
            segments.add(segment);
            floor = ladder.toFloor();
            room = ladder.toRoom();
            loss = segment.lossAfter() - ladder.healthGain();
        }
        segments.add(walk(building, floor, room, building.rooms(), 0, loss));
        return segments;
    }

    private static RouteSegment walk(Building building, int floor, int from, int to, int ladder, long loss) {
        return new RouteSegment(
                floor, from, to, ladder, loss, loss + (long) Math.abs(to - from) * building.floorCost(floor));
    }
}
