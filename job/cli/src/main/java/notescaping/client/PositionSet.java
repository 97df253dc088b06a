package notescaping.client;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import notescaping.outcome.OffsetTable;
import notescaping.record.TopicPartitionOffset;

/** A set of records' positions, at one byte for each offset in their range. */
public final class PositionSet {
    private final Map<String, OffsetTable> topics = new HashMap<>();
    private long size;

    /** Returns whether it is new. */
    public boolean add(TopicPartitionOffset record) {
        boolean added = !contains(record);
        topics.computeIfAbsent(record.topic(), first -> new OffsetTable()).set(record, 1);
        size += added ? 1 : 0;
        return added;
    }

    public void remove(TopicPartitionOffset record) {
        if (contains(record)) {
            requireNonNull(topics.get(record.topic())).set(record, 0);
            size--;
        }
    }

    public boolean contains(TopicPartitionOffset record) {
        OffsetTable table = topics.get(record.topic());
        return table != null && table.get(record) != 0;
    }

    public long size() {
        return size;
    }
}
