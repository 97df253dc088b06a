package notescaping.client.audit;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import notescaping.record.Origin;
import notescaping.record.StoredResult;

/** For each record of the cases topic, a summary of the outputs that name it as their source. */
final class Outputs {
    /** The outputs that one record has had. */
    enum Had {
        NOTHING,
        RESULTS,
        SOME_RESULTS,
        DEAD_LETTER,
        DEAD_LETTERS,
        TOO_MUCH;

        boolean hasResults() {
            return this == RESULTS || this == SOME_RESULTS || this == TOO_MUCH;
        }
    }

    private static final List<Had> ALL = List.of(Had.values());

    private final Ledger ledger = new Ledger();

    /** For records with only some of their results so far, the indexes still missing. */
    private final Map<Origin, BitSet> awaited = new HashMap<>();

    Had of(Origin record) {
        return ALL.get(ledger.get(record));
    }

    void add(StoredResult result) {
        Origin source = result.source();
        Had had = of(source);
        if (had == Had.NOTHING && result.count() == 1) {
            set(source, Had.RESULTS);
            return;
        }
        if (had == Had.NOTHING) {
            awaited.computeIfAbsent(source, first -> new BitSet()).set(1, result.count() + 1);
        }
        BitSet left = awaited.get(source);
        if (left == null || !left.get(result.index())) {
            set(source, Had.TOO_MUCH);
            return;
        }
        left.clear(result.index());
        set(source, left.isEmpty() ? Had.RESULTS : Had.SOME_RESULTS);
    }

    void addDeadLetter(Origin source) {
        Had had = of(source);
        set(source, had == Had.NOTHING ? Had.DEAD_LETTER : had.hasResults() ? Had.TOO_MUCH : Had.DEAD_LETTERS);
    }

    private void set(Origin source, Had had) {
        ledger.set(source, ALL.indexOf(had));
        if (had != Had.SOME_RESULTS && !awaited.isEmpty()) {
            awaited.remove(source);
        }
    }
}
