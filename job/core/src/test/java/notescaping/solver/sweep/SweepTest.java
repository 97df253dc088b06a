package notescaping.solver.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import notescaping.solver.Building;
import notescaping.solver.Ladder;
import notescaping.solver.Samples;
import notescaping.solver.Solution;
import notescaping.solver.Solver;
import notescaping.solver.rules.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
    private static final long UNREACHED = Long.MAX_VALUE;

    private final Solver solver = new Solver(Limits.LARGEST_MAX_SIZE);

    @ParameterizedTest
    @ValueSource(strings = {"sample", "traps", "random"})
    void givesTheAnswersThatPublicSolutionsAgreeOn(String name) {
        List<Solution> solutions = Samples.solutions(solver.solve(Samples.resource(name + ".txt")));

        assertThat(solutions.stream().map(Solution::answer))
                .containsExactlyElementsOf(new String(Samples.resource(name + ".expected"), UTF_8)
                        .lines()
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"100000, 9999899999900001", "1000000, 999998999999000001"})
    void sumsTheLargestLossExactly(int size, long loss) {
        assertBothFormsGive(chain(size, floor -> new Ladder(floor, size, floor + 1, 1, 1)), loss);
    }

    @Test
    void sumsTheLargestGainExactly() {
        int size = 100_000;
        Building building =
                chain(size, floor -> new Ladder(floor, 1, floor + 1, floor == size - 1 ? size : 1, 1_000_000));

        assertBothFormsGive(building, -99_999_000_000L);
    }

    @ParameterizedTest(name = "up to {0} floors, {1} rooms, {2} ladders, health {3}")
    @CsvSource({"8, 6, 10, 1000000, 3000", "6, 5, 60, 3, 2000", "5, 40, 900, 4, 100", "4, 3000, 900, 1000000, 12"})
    void agreesWithBellmanFordOverEveryRoom(int floors, int rooms, int ladders, int health, int rounds) {
        Random random = new Random(rounds);
        for (int round = 0; round < rounds; round++) {
            Building building = Samples.random(random, floors, rooms, ladders, health);

            Solution solution = solver.solve(building);

            assertThat(solution).as(() -> Samples.asText(building)).isEqualTo(overEveryRoom(building));
            if (solution instanceof Solution.Escaped escaped) {
                assertThat(walk(building, escaped.route())).isEqualTo(escaped.healthLost());
            }
        }
    }

    @Test
    void anInvalidBuildingCannotBeMade() {
        assertThatThrownBy(() -> Building.of(3, new int[] {1, 1}, List.of(new Ladder(1, 1, 2, 9, 1))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("ladder 1: toRoom is 9, but the building has 3 rooms");
    }

    private void assertBothFormsGive(Building building, long loss) {
        Solution expected = new Solution.Escaped(
                loss, IntStream.range(1, building.floors()).boxed().toList());
        for (Function<Building, String> form : List.<Function<Building, String>>of(Samples::asText, Samples::asJson)) {
            Solution solution = Samples.solutions(
                            solver.solve(form.apply(building).getBytes(UTF_8)))
                    .get(0);
            assertThat(solution.answer()).isEqualTo(expected.answer());
            assertThat(solution.equals(expected))
                    .as("the route climbs every ladder")
                    .isTrue();
        }
    }

    private static Building chain(int size, IntFunction<Ladder> ladderFrom) {
        int[] costs = new int[size];
        Arrays.fill(costs, 1_000_000);
        return Building.of(
                size, costs, IntStream.range(1, size).mapToObj(ladderFrom).toList());
    }

    /** Relaxes every step and ladder until nothing changes, then follows the tie rule back from the goal. */
    private static Solution overEveryRoom(Building building) {
        long[][] loss = new long[building.floors() + 1][building.rooms() + 2];
        Arrays.stream(loss).forEach(floor -> Arrays.fill(floor, UNREACHED));
        loss[1][1] = 0;
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int floor = 1; floor <= building.floors(); floor++) {
                for (int room = 1; room <= building.rooms(); room++) {
                    long beside = Math.min(loss[floor][room - 1], loss[floor][room + 1]);
                    changed |= relax(loss[floor], room, beside, building.floorCost(floor));
                }
            }
            for (int number = 1; number <= building.ladderCount(); number++) {
                Ladder l = building.ladder(number);
                changed |= relax(loss[l.toFloor()], l.toRoom(), loss[l.fromFloor()][l.fromRoom()], -l.healthGain());
            }
        }
        int highest = IntStream.rangeClosed(1, building.floors())
                .filter(f -> loss[f][1] != UNREACHED)
                .max()
                .orElseThrow();
        return highest < building.floors()
                ? new Solution.NoEscape(highest)
                : new Solution.Escaped(
                        loss[highest][building.rooms()], routeTo(building, loss, highest, building.rooms()));
    }

    private static boolean relax(long[] floor, int room, long from, long cost) {
        boolean better = from != UNREACHED && from + cost < floor[room];
        if (better) {
            floor[room] = from + cost;
        }
        return better;
    }

    private static List<Integer> routeTo(Building building, long[][] loss, int floor, int room) {
        for (int number = 1; floor > 1; number++) {
            Ladder l = building.ladder(number);
            long foot = loss[l.fromFloor()][l.fromRoom()];
            long walk = (long) Math.abs(room - l.toRoom()) * building.floorCost(floor);
            if (l.toFloor() == floor && foot != UNREACHED && foot - l.healthGain() + walk == loss[floor][room]) {
                List<Integer> route = routeTo(building, loss, l.fromFloor(), l.fromRoom());
                route.add(number);
                return route;
            }
        }
        return new ArrayList<>();
    }

    private static long walk(Building building, List<Integer> route) {
        long loss = 0;
        int floor = 1;
        int room = 1;
        for (int number : route) {
            Ladder ladder = building.ladder(number);
            assertThat(ladder.fromFloor()).isEqualTo(floor);
            loss += (long) Math.abs(ladder.fromRoom() - room) * building.floorCost(floor) - ladder.healthGain();
            floor = ladder.toFloor();
            room = ladder.toRoom();
        }
        assertThat(floor).isEqualTo(building.floors());
        return loss + (long) (building.rooms() - room) * building.floorCost(floor);
    }
}
