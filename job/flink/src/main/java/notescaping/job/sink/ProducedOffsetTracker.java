package notescaping.job.sink;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Records the offsets that Kafka assigns to a transaction's outputs. The producer's thread adds to it, and the task's
 * thread reads it only after a flush.
 */
final class ProducedOffsetTracker {
    private final Map<TopicPartition, TransactionOffsets.Range> ranges = new HashMap<>();

    // Kafka acknowledges a batch's records one after another, so they are added as one run.
    private @Nullable RecordMetadata first;
    private long count;

    void add(RecordMetadata acknowledged) {
        if (first == null
                || acknowledged.offset() != first.offset() + count
                || acknowledged.partition() != first.partition()
                || !acknowledged.topic().equals(first.topic())) {
            endRun();
            first = acknowledged;
        }
        count++;
    }

    private void endRun() {
        if (first != null) {
            ranges.merge(
                    new TopicPartition(first.topic(), first.partition()),
                    new TransactionOffsets.Range(first.offset(), first.offset() + count - 1, count),
                    TransactionOffsets.Range::plus);
        }
        first = null;
        count = 0;
    }

    /** Returns the ranges that were acknowledged since the last call, and forgets them. */
    Map<TopicPartition, TransactionOffsets.Range> take() {
        endRun();
        Map<TopicPartition, TransactionOffsets.Range> taken = Map.copyOf(ranges);
        ranges.clear();
        return taken;
    }
}
