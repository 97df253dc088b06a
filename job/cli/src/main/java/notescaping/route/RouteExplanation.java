package notescaping.route;

import java.util.ArrayList;
import java.util.List;
import notescaping.solver.Building;
import notescaping.solver.Ladder;
import notescaping.solver.Solution;

/** A route as lines of text: each walk and ladder, what it costs or gives, and the sum so far. */
public final class RouteExplanation {
    private RouteExplanation() {}

    private record Step(String what, String change, long loss) {}

    public static List<String> of(Building building, Solution solution) {
        if (solution instanceof Solution.NoEscape noEscape) {
            return List.of("  floor " + noEscape.highestFloor() + " is the highest that can be reached;"
                    + " the goal is on floor " + building.floors());
        }
        List<Step> steps = steps(building, ((Solution.Escaped) solution).route());
        int whatWidth =
                steps.stream().mapToInt(step -> step.what().length()).max().orElseThrow();
        int changeWidth =
                steps.stream().mapToInt(step -> step.change().length()).max().orElseThrow();
        List<String> lines = new ArrayList<>();
        for (Step step : steps) {
            lines.add("  " + padded(step.what(), whatWidth) + padded(step.change(), changeWidth) + "lost so far "
                    + step.loss());
        }
        lines.add("  at the goal, floor " + building.floors() + ", room " + building.rooms() + ": health lost "
                + steps.get(steps.size() - 1).loss());
        return lines;
    }

    private static List<Step> steps(Building building, List<Integer> route) {
        List<Step> steps = new ArrayList<>();
        for (RouteSegment segment : RouteSegment.of(building, route)) {
            if (segment.fromRoom() != segment.toRoom()) {
                steps.add(new Step(
                        "walk floor " + segment.floor() + " from room " + segment.fromRoom() + " to room "
                                + segment.toRoom(),
                        "costs " + Math.abs(segment.toRoom() - segment.fromRoom()) + " x "
                                + building.floorCost(segment.floor()) + " = "
                                + (segment.lossAfter() - segment.lossBefore()),
                        segment.lossAfter()));
            }
            if (segment.ladder() != 0) {
                Ladder ladder = building.ladder(segment.ladder());
                steps.add(new Step(
                        "climb ladder " + segment.ladder() + " to floor " + ladder.toFloor() + ", room "
                                + ladder.toRoom(),
                        "gives " + ladder.healthGain(),
                        segment.lossAfter() - ladder.healthGain()));
            }
        }
        return steps;
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(width - text.length() + 3);
    }
}
