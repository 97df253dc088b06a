package notescaping.client;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicReader;
import notescaping.outcome.CurrentRows;
import notescaping.record.KafkaRecord;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Copies records of a changelog to its end, but never behind a later change to the same row, which the copy would undo.
 *
 * <p>The table goes on changing between a check and a send. So copies go in a transaction, which is committed only once
 * the log has been read up to them, and shows no such change.
 */
final class RowCopier implements AutoCloseable {
    /** The job waits behind an open transaction, so each is kept short. */
    private static final int BATCH_RECORDS = 1000;

    private static final int BATCH_BYTES = 16 << 20;

    private final CurrentRows rows;
    private final TopicReader uncommitted;
    private final Map<TopicPartition, Long> readTo;
    private final List<Copy> batch = new ArrayList<>();
    private long batchBytes;
    private long superseded;

    /** {@code onSent} runs once the copy is committed. */
    record Copy(
            TopicPartitionOffset original,
            byte @Nullable [] key,
            byte @Nullable [] value,
            List<Header> headers,
            Runnable onSent) {}

    /** Reads the cases topic from these offsets on, which must include every {@code wanted} record. */
    RowCopier(KafkaAdmin admin, Map<TopicPartition, Long> from, Predicate<TopicPartitionOffset> wanted) {
        this.rows = new CurrentRows(wanted);
        this.readTo = admin.endOffsets(from.keySet(), IsolationLevel.READ_COMMITTED);
        try (TopicReader committed = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            committed.read(from, readTo, rows::add);
        }
        this.uncommitted = new TopicReader(admin, IsolationLevel.READ_UNCOMMITTED);
    }

    /** Counts the copy as superseded if its row has changed since the original, or the original is gone. */
    boolean leavesOut(Copy copy) {
        boolean current = rows.isCurrent(copy.original(), requireNonNull(copy.key()));
        superseded += current ? 0 : 1;
        return !current;
    }

    long superseded() {
        return superseded;
    }

    void add(Copy copy, OrderedProducer producer) {
        batch.add(copy);
        batchBytes += KafkaRecord.heapBytes(copy.key(), copy.value(), copy.headers());
        if (batch.size() == BATCH_RECORDS || batchBytes >= BATCH_BYTES) {
            flush(producer);
        }
    }

    /** Each abort leaves out at least one copy, so this ends. */
    void flush(OrderedProducer producer) {
        while (!batch.isEmpty() && !producer.inTransaction(() -> sendBatch(producer))) {
            // The rest is sent again.
        }
        batch.forEach(copy -> copy.onSent().run());
        batch.clear();
        batchBytes = 0;
    }

    /** Returns whether every copy is still of its row's latest change. One in an open transaction counts too. */
    private boolean sendBatch(OrderedProducer producer) {
        Set<TopicPartitionOffset> own = new HashSet<>();
        for (Copy copy : batch) {
            producer.send(
                    copy.original().partition(),
                    copy.key(),
                    copy.value(),
                    copy.headers(),
                    at -> own.add(new TopicPartitionOffset(at.topic(), at.partition(), at.offset())));
        }
        producer.finish();
        Map<TopicPartition, Long> from = Map.copyOf(readTo);
        own.forEach(copy -> readTo.merge(copy.topicPartition(), copy.offset() + 1, Math::max));
        uncommitted.read(from, readTo, record -> {
            if (!own.contains(TopicPartitionOffset.of(record))) {
                rows.add(record);
            }
        });
        return !batch.removeIf(this::leavesOut);
    }

    @Override
    public void close() {
        uncommitted.close();
    }
}
