package notescaping.client.audit;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import notescaping.record.StoredResult;
import notescaping.record.TopicPartitionOffset;

/** For each record of the cases topic, a summary of the outputs that name it as their source. */
final class OutputSummary {
    /** The outputs that one record has had. */
    enum State {
        NOTHING,
        RESULTS,
        SOME_RESULTS,
        DEAD_LETTER,
        DEAD_LETTERS,
        REPEATED_RESULTS;

        boolean hasResults() {
            return this == RESULTS || this == SOME_RESULTS || this == REPEATED_RESULTS;
        }
    }

    private static final List<State> ALL = List.of(State.values());

    private final OffsetTable table = new OffsetTable();

    /** For records with only some of their results so far, the indexes still missing. */
    private final Map<TopicPartitionOffset, BitSet> missingResults = new HashMap<>();

    State of(TopicPartitionOffset record) {
        return ALL.get(table.get(record));
    }

    void add(StoredResult result) {
        TopicPartitionOffset source = result.source();
        State state = of(source);
        if (state == State.NOTHING && result.count() == 1) {
            set(source, State.RESULTS);
            return;
        }
        if (state == State.NOTHING) {
            missingResults.computeIfAbsent(source, first -> new BitSet()).set(1, result.count() + 1);
        }
        BitSet left = missingResults.get(source);
        if (left == null || !left.get(result.index())) {
            set(source, State.REPEATED_RESULTS);
            return;
        }
        left.clear(result.index());
        set(source, left.isEmpty() ? State.RESULTS : State.SOME_RESULTS);
    }

    void addDeadLetter(TopicPartitionOffset source) {
        State state = of(source);
        set(
                source,
                state == State.NOTHING
                        ? State.DEAD_LETTER
                        : state.hasResults() ? State.REPEATED_RESULTS : State.DEAD_LETTERS);
    }

    private void set(TopicPartitionOffset source, State state) {
        table.set(source, ALL.indexOf(state));
        if (state != State.SOME_RESULTS && !missingResults.isEmpty()) {
            missingResults.remove(source);
        }
    }
}
