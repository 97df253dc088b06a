package notescaping.solver.read.fast;

import static java.nio.charset.StandardCharsets.UTF_8;

import notescaping.solver.read.json.BoundedIntList;
import notescaping.solver.read.json.RowHints;
import notescaping.solver.rules.BuildingArrays;
import notescaping.solver.rules.BuildingRules;
import notescaping.solver.rules.Limits;
import notescaping.solver.rules.RuleViolationException;
import org.jspecify.annotations.Nullable;

/** Collects a case as a fast reader finds its parts. It reuses its arrays. */
public final class CaseBuilder {
    final BoundedIntList costs;
    final BoundedIntList ladders;

    private final int maxSize;
    private @Nullable String id;
    private int floors;
    private int rooms;

    public CaseBuilder(int maxSize) {
        this.maxSize = maxSize;
        this.costs = new BoundedIntList(maxSize);
        this.ladders = new BoundedIntList(maxSize * BuildingArrays.LADDER_SIZE);
    }

    public void clear() {
        id = null;
        floors = 0;
        rooms = 0;
        costs.clear();
        ladders.clear();
    }

    public @Nullable String id() {
        return id;
    }

    public void id(@Nullable String text) {
        id = text;
    }

    /** Returns an id from its UTF-8; null if that is malformed, or may be too long. */
    public static @Nullable String idIn(byte[] bytes, int from, int length) {
        String text = length > Limits.ID_CHARACTERS ? null : new String(bytes, from, length, UTF_8);
        return text == null || text.indexOf('\uFFFD') >= 0 ? null : text;
    }

    /** Sets a size, or adds the next number of a list. */
    public void add(FieldRole role, long number) {
        int narrowed = narrowed(number);
        if (role == FieldRole.LADDERS) {
            ladders.add(narrowed);
        } else if (role == FieldRole.FLOOR_COSTS) {
            costs.add(narrowed);
        } else if (role == FieldRole.FLOORS) {
            floors = narrowed;
        } else {
            rooms = narrowed;
        }
    }

    public void addLadder(long[] numbers) {
        int[] kept = ladders.array();
        int count = ladders.count();
        if (count > kept.length - BuildingArrays.LADDER_SIZE) {
            for (long number : numbers) {
                ladders.add(narrowed(number));
            }
            return;
        }
        for (int i = 0; i < BuildingArrays.LADDER_SIZE; i++) {
            kept[count + i] = narrowed(numbers[i]);
        }
        ladders.filledTo(count + BuildingArrays.LADDER_SIZE);
    }

    /** No number of a valid case is 0. */
    private static int narrowed(long number) {
        return number == (int) number ? (int) number : 0;
    }

    /** Returns null if the case is not valid. */
    public @Nullable BuildingArrays build() {
        if (costs.count() != floors || RowHints.isPlaceholder(costs)) {
            return null;
        }
        try {
            BuildingRules.checkSizes(floors, rooms, ladders.count() / BuildingArrays.LADDER_SIZE, maxSize);
            return new BuildingArrays(rooms, costs.toArray(), ladders.toArray());
        } catch (RuleViolationException forTheFullReader) {
            return null;
        }
    }
}
