package notescaping.outcome;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import notescaping.record.TopicPartitionOffset;
import notescaping.result.StoredResult;
import org.apache.kafka.common.TopicPartition;

/** For each record of the cases topic, what the outputs that name it add up to. It takes one byte for each offset. */
public final class OutcomeTable {
    private static final int ANY_RESULT = 1;
    private static final int ALL_RESULTS = 2;
    private static final int DEAD_LETTER = 4;
    private static final int SHARE = 8;
    private static final int REPEATED = 16;
    private static final int SHARED_LETTER = 32;

    private final OffsetTable table = new OffsetTable();
    private final Map<TopicPartitionOffset, Partial> partial = new HashMap<>();

    /** The outputs that one record has had. */
    public enum State {
        NOTHING,
        /** At-least-once delivery can leave any subset of a record's results. */
        SOME_RESULTS,
        RESULTS,
        /** It is a part of an upload, or a copy of one, and is listed by the outcome of another part. */
        SHARED,
        DEAD_LETTER;

        public boolean hasResults() {
            return this == RESULTS || this == SOME_RESULTS;
        }

        public boolean isOutcome() {
            return this != NOTHING && this != SOME_RESULTS;
        }
    }

    /** The indexes of a record's missing results, and the other parts that are answered once those have come. */
    private record Partial(BitSet missing, Set<TopicPartitionOffset> otherParts) {}

    public State of(TopicPartitionOffset record) {
        int bits = table.get(record);
        if ((bits & ALL_RESULTS) != 0) {
            return State.RESULTS;
        }
        if ((bits & DEAD_LETTER) != 0) {
            return State.DEAD_LETTER;
        }
        if ((bits & SHARE) != 0) {
            return State.SHARED;
        }
        return bits == 0 ? State.NOTHING : State.SOME_RESULTS;
    }

    /** Whether the record has had a result twice, or more than one outcome. */
    public boolean isRepeated(TopicPartitionOffset record) {
        return (table.get(record) & REPEATED) != 0;
    }

    /** Adds a result with its {@link SourceParts}, and returns whether it was still missing. */
    public boolean add(StoredResult result, List<TopicPartitionOffset> otherParts) {
        TopicPartitionOffset source = result.source();
        int before = table.get(source);
        if (result.count() == 1 || (before & ALL_RESULTS) != 0) {
            add(source, ANY_RESULT | ALL_RESULTS);
            otherParts.forEach(this::addShare);
            return (before & ALL_RESULTS) == 0;
        }
        Partial left = partial.computeIfAbsent(source, first -> {
            BitSet all = new BitSet();
            all.set(1, result.count() + 1);
            return new Partial(all, new HashSet<>());
        });
        boolean missing = left.missing().get(result.index());
        left.missing().clear(result.index());
        left.otherParts().addAll(otherParts);
        boolean whole = left.missing().isEmpty();
        table.set(
                source,
                before
                        | ANY_RESULT
                        | (whole ? ALL_RESULTS : 0)
                        | (missing && (before & (DEAD_LETTER | SHARE)) == 0 ? 0 : REPEATED));
        if (whole) {
            partial.remove(source);
            left.otherParts().forEach(this::addShare);
        }
        return missing;
    }

    /** A delete's tombstone is its only result. */
    public void addTombstone(TopicPartitionOffset source) {
        add(source, ANY_RESULT | ALL_RESULTS);
    }

    public void addDeadLetter(TopicPartitionOffset source) {
        add(source, DEAD_LETTER);
    }

    void addShare(TopicPartitionOffset part) {
        add(part, SHARE);
    }

    void addShareOfLetter(TopicPartitionOffset copy) {
        add(copy, SHARE | SHARED_LETTER);
    }

    /** Whether the record's outcome is a dead letter: its own, or that of the part which it is a copy of. */
    public boolean isRejected(TopicPartitionOffset record) {
        return (table.get(record) & (DEAD_LETTER | SHARED_LETTER)) != 0;
    }

    void clear(TopicPartitionOffset record) {
        table.set(record, 0);
    }

    /** Adds what another table has on this record. */
    void addFrom(OutcomeTable other, TopicPartitionOffset record) {
        add(record, other.table.get(record));
    }

    private void add(TopicPartitionOffset record, int bits) {
        int before = table.get(record);
        table.set(record, before | bits | (before != 0 && bits != 0 ? REPEATED : 0));
    }

    /** Visits the records of one partition that any output names, in order. */
    void forEach(TopicPartition partition, Consumer<TopicPartitionOffset> each) {
        table.forEach(
                partition.partition(),
                offset -> each.accept(new TopicPartitionOffset(partition.topic(), partition.partition(), offset)));
    }

    /** Returns which of the query's records have an outcome. Bit 0 stands for its first offset. */
    public BitSet answered(OutcomeQuery query) {
        BitSet bits = new BitSet();
        forEach(query.partition(), record -> {
            if (query.covers(record.offset()) && of(record).isOutcome()) {
                bits.set(Math.toIntExact(record.offset() - query.from()));
            }
        });
        return bits;
    }
}
