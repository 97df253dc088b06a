package notescaping.route;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import notescaping.printable.Printable;
import notescaping.solver.Building;
import notescaping.solver.Ladder;
import notescaping.solver.Solution;

/**
 * Draws a building and its best route as SVG. The picture has its own background, so it is legible on any page. It
 * never relies on colour alone: the route is thick, other ladders are dashed, and reachable floors are hatched.
 */
public final class RoutePicture {
    private static final double ROW = 66;
    private static final double TOP = 128;
    private static final double MARGIN = 24;
    private static final double FIRST_ROOM = 230;
    private static final double LEAST_WIDTH = 640;
    private static final int TITLE_CHARACTERS = 56;

    private final Svg svg = new Svg();
    private final Building building;
    private final Solution solution;
    private final PictureContents contents;
    private final double column;
    private final double lossColumn;

    private RoutePicture(Building building, Solution solution) {
        this.building = building;
        this.solution = solution;
        this.contents = new PictureContents(building, solution);
        this.column = Math.max(
                Integer.toString(building.rooms()).length() * Svg.CHARACTER + 14,
                Math.max(36, Math.min(130, 620.0 / contents.rooms.size())));
        this.lossColumn = 16
                + Svg.CHARACTER
                        * contents.segments.stream()
                                .flatMap(segment -> Stream.of(segment.lossBefore(), segment.lossAfter()))
                                .mapToInt(loss -> loss.toString().length())
                                .reduce("on arrival".length(), Math::max);
    }

    public static String of(String id, Building building, Solution solution) {
        return new RoutePicture(building, solution).draw(Printable.shortened(id, TITLE_CHARACTERS));
    }

    private String draw(String id) {
        double width = Math.max(LEAST_WIDTH, right() + (contents.segments.isEmpty() ? 0 : 2 * lossColumn) + MARGIN);
        double height = y(1) + 112;
        svg.raw(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$.0f\" height=\"%2$.0f\" viewBox=\"0 0 %1$.0f %2$.0f\" role=\"img\">",
                width, height);
        svg.raw("<title>%s</title>", Svg.escaped(id + ": " + verdict()));
        svg.raw("%s", styles());
        svg.rect("page", new Svg.Point(0.5, 0.5), width - 1, height - 1);
        svg.text("title", new Svg.Point(MARGIN, 28), id);
        svg.text("strong", new Svg.Point(MARGIN, 52), verdict());
        svg.text("faint", new Svg.Point(MARGIN, 72), sizes());
        drawFloors();
        drawLadders();
        drawLegend(new Svg.Point(MARGIN, height - 24));
        svg.raw("</svg>");
        return svg.toString();
    }

    private String verdict() {
        return solution instanceof Solution.NoEscape noEscape
                ? "No escape: floor " + noEscape.highestFloor() + " is the highest that can be reached"
                : "Escaped: health lost " + solution.answer();
    }

    private String sizes() {
        return some(contents.floors.size(), building.floors(), "floor") + ", "
                + some(contents.rooms.size(), building.rooms(), "room") + ", "
                + some(contents.ladders.size(), building.ladderCount(), "ladder");
    }

    private static String some(int shown, int all, String noun) {
        return (shown < all ? shown + " of " : "") + all + " " + noun + (all == 1 ? "" : "s");
    }

    private void drawFloors() {
        svg.text("faint end", new Svg.Point(76, TOP - 28), "floor");
        svg.text("faint end", new Svg.Point(168, TOP - 28), "step cost");
        for (int floor : contents.floors) {
            if (contents.segments.isEmpty() && contents.reachedBy.containsKey(floor)) {
                svg.rect("reached", at(floor, 1).plus(-18, -14), x(building.rooms()) - x(1) + 36, 28);
            }
            svg.text("strong end", new Svg.Point(76, y(floor)), floor);
            svg.text("end", new Svg.Point(168, y(floor)), building.floorCost(floor));
            if (floor > 1 && !contents.floors.contains(floor - 1)) {
                svg.line("gap", new Svg.Point(72, y(floor) + 22), new Svg.Point(72, y(floor) + ROW - 20));
            }
            for (int room : contents.rooms) {
                Integer before = contents.rooms.lower(room);
                if (before != null) {
                    svg.line(before == room - 1 ? "floor" : "gap", at(floor, before), at(floor, room));
                }
            }
            contents.rooms.forEach(room -> svg.dot("room", at(floor, room), 2.5));
        }
        svg.text("faint end", new Svg.Point(168, y(1) + 48), "room");
        contents.rooms.forEach(room -> svg.text("strong middle", at(1, room).plus(0, 48), room));
    }

    /** Lines first and labels last, so that no line crosses a label. */
    private void drawLadders() {
        Set<Integer> taken =
                contents.segments.stream().map(RouteSegment::ladder).collect(Collectors.toSet());
        contents.ladders.stream()
                .filter(number -> !taken.contains(number))
                .forEach(number -> drawLadder("ladder", number));
        contents.segments.forEach(this::drawSegment);
        drawSkippedSegments();
        svg.dot("start", at(1, 1), 7);
        svg.text("strong middle", at(1, 1).plus(0, 24), "start");
        Svg.Point goal = at(building.floors(), building.rooms());
        svg.dot("goal", goal, 8);
        svg.dot("start", goal, 3.5);
        svg.text("strong middle", goal.plus(0, -26), "goal");
        for (int number : contents.ladders) {
            Ladder ladder = building.ladder(number);
            svg.label(
                    taken.contains(number) ? "route" : "ladder",
                    labelCandidates(at(ladder.fromFloor(), ladder.fromRoom()), at(ladder.toFloor(), ladder.toRoom())),
                    "#" + number + " +" + ladder.healthGain());
        }
        if (!contents.segments.isEmpty()) {
            svg.text("faint end", new Svg.Point(right() + 2 * lossColumn, TOP - 46), "health lost so far");
            svg.text("faint end", new Svg.Point(right() + lossColumn, TOP - 28), "on arrival");
            svg.text("faint end", new Svg.Point(right() + 2 * lossColumn, TOP - 28), "after walk");
        }
    }

    private void drawLadder(String style, int number) {
        Ladder ladder = building.ladder(number);
        svg.arrow(style, at(ladder.fromFloor(), ladder.fromRoom()), at(ladder.toFloor(), ladder.toRoom()));
    }

    private void drawSegment(RouteSegment segment) {
        if (segment.fromRoom() != segment.toRoom()) {
            svg.line("walk", at(segment.floor(), segment.fromRoom()), at(segment.floor(), segment.toRoom()));
        }
        if (segment.ladder() != 0) {
            drawLadder("route", segment.ladder());
        }
        svg.text("route-text end", new Svg.Point(right() + lossColumn, y(segment.floor())), segment.lossBefore());
        svg.text("route-text end", new Svg.Point(right() + 2 * lossColumn, y(segment.floor())), segment.lossAfter());
    }

    private void drawSkippedSegments() {
        for (int i = 1; i < contents.segments.size(); i++) {
            Ladder last = building.ladder(contents.segments.get(i - 1).ladder());
            RouteSegment next = contents.segments.get(i);
            if (last.toFloor() != next.floor() && solution instanceof Solution.Escaped escaped) {
                Svg.Point from = at(last.toFloor(), last.toRoom());
                Svg.Point to = at(next.floor(), next.fromRoom());
                svg.arrow("route skipped", from, to);
                int skipped = escaped.route().size() - (contents.segments.size() - 1);
                svg.label("route", labelCandidates(from, to), skipped + " more ladders");
            }
        }
    }

    /** Returns candidate points for a ladder's label, between the floors, best first. */
    private static List<Svg.Point> labelCandidates(Svg.Point foot, Svg.Point top) {
        long rows = Math.round((foot.y() - top.y()) / ROW);
        List<Svg.Point> candidates = new ArrayList<>();
        for (double share : List.of(0.5, 0.21, 0.79, 0.35, 0.65)) {
            LongStream.range(0, rows).forEach(row -> candidates.add(foot.toward(top, (row + share) / rows)));
        }
        return candidates;
    }

    private void drawLegend(Svg.Point at) {
        if (contents.segments.isEmpty()) {
            svg.rect("reached", at.plus(0, -9), 40, 18);
        } else {
            svg.arrow("route", at, at.plus(44, 0));
        }
        svg.text("faint", at.plus(50, 0), contents.segments.isEmpty() ? "within reach" : "best route");
        svg.arrow("ladder", at.plus(150, 0), at.plus(194, 0));
        svg.text("faint", at.plus(198, 0), "ladder: #number +health gained");
        if (contents.floors.size() < building.floors() || contents.rooms.size() < building.rooms()) {
            svg.line("gap", at.plus(440, 0), at.plus(476, 0));
            svg.text("faint", at.plus(486, 0), "left out");
        }
    }

    private Svg.Point at(int floor, int room) {
        return new Svg.Point(x(room), y(floor));
    }

    private double x(int room) {
        return FIRST_ROOM + column * contents.rooms.headSet(room).size();
    }

    private double y(int floor) {
        return TOP + ROW * contents.floors.tailSet(floor, false).size();
    }

    private double right() {
        return x(building.rooms()) + 56;
    }

    private static String styles() {
        try (InputStream in = requireNonNull(RoutePicture.class.getResourceAsStream("picture-styles.xml"))) {
            return new String(in.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
