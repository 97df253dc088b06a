package notescaping.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import notescaping.solver.Building;
import notescaping.solver.Ladder;
import notescaping.solver.rules.Limits;

/** The kinds of building that can be generated. One seed always gives the same buildings. */
public enum Shape {
    /** Ladders among many floors, most of them within reach. */
    MANY_FLOORS,
    TWO_FLOORS,
    HUNDRED_FLOORS,
    /** One ladder from each floor to the next. */
    CHAIN,
    /** A chain with no ladder from the first floor. */
    OUT_OF_REACH,
    /** Two floors, two rooms and one ladder, whatever the size. */
    TINY;

    /** A building with this many rooms and ladders, and as many floors as the shape allows. */
    public Building building(int size, Random random) {
        int rooms = this == TINY ? 2 : size;
        int floors =
                switch (this) {
                    case TWO_FLOORS, TINY -> 2;
                    case HUNDRED_FLOORS -> Math.min(100, size);
                    case OUT_OF_REACH -> Math.max(3, size);
                    case MANY_FLOORS, CHAIN -> size;
                };
        List<int[]> climbs =
                switch (this) {
                    case MANY_FLOORS -> mostlyReachable(floors, random);
                    case TWO_FLOORS, HUNDRED_FLOORS -> anywhere(floors, size, random);
                    case CHAIN, TINY -> chain(1, floors);
                    case OUT_OF_REACH -> chain(2, floors);
                };
        List<Ladder> ladders = new ArrayList<>();
        for (int[] climb : climbs) {
            ladders.add(new Ladder(
                    climb[0],
                    upTo(rooms, random),
                    climb[1],
                    upTo(rooms, random),
                    upTo(Limits.MAX_COST_OR_GAIN, random)));
        }
        Collections.shuffle(ladders, random);
        int[] costs = new int[floors];
        Arrays.setAll(costs, floor -> upTo(Limits.MAX_COST_OR_GAIN, random));
        return Building.of(rooms, costs, ladders);
    }

    /** Nineteen ladders in twenty start on a floor where another ends. */
    private static List<int[]> mostlyReachable(int floors, Random random) {
        int[] tops = new int[floors];
        Arrays.setAll(tops, i -> i == 0 ? floors : 1 + upTo(floors - 1, random));
        Arrays.sort(tops);
        List<int[]> climbs = new ArrayList<>();
        List<Integer> reached = new ArrayList<>(List.of(1));
        for (int top : tops) {
            boolean known = reached.get(reached.size() - 1) == top;
            boolean stray = top < floors && random.nextInt(20) == 0;
            int foot = stray ? upTo(top - 1, random) : reached.get(random.nextInt(reached.size() - (known ? 1 : 0)));
            climbs.add(new int[] {foot, top});
            if (!known && !stray) {
                reached.add(top);
            }
        }
        return climbs;
    }

    private static List<int[]> anywhere(int floors, int count, Random random) {
        List<int[]> climbs = new ArrayList<>();
        while (climbs.size() < count) {
            int foot = upTo(floors - 1, random);
            climbs.add(new int[] {foot, foot + upTo(floors - foot, random)});
        }
        return climbs;
    }

    private static List<int[]> chain(int from, int floors) {
        return IntStream.range(from, floors)
                .mapToObj(floor -> new int[] {floor, floor + 1})
                .toList();
    }

    private static int upTo(int most, Random random) {
        return 1 + random.nextInt(most);
    }
}
