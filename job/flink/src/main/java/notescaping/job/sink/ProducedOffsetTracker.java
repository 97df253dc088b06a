package notescaping.job.sink;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Records the offsets that Kafka assigns to a transaction's outputs. The producer's thread adds to it, and the task's
 * thread reads it only after a flush.
 *
 * <p>Kafka acknowledges whole batches, so most records just extend the current range, with no map look-up.
 */
final class ProducedOffsetTracker {
    private final Map<TopicPartition, TransactionOffsets.Range> ranges = new HashMap<>();
    private @Nullable RecordMetadata first;
    private long count;

    void add(RecordMetadata acknowledged) {
        if (first == null
                || acknowledged.offset() != first.offset() + count
                || acknowledged.partition() != first.partition()
                || !acknowledged.topic().equals(first.topic())) {
            endRange();
            first = acknowledged;
        }
        count++;
    }

    /** Returns the ranges that were acknowledged since the last call, and forgets them. */
    Map<TopicPartition, TransactionOffsets.Range> take() {
        endRange();
        Map<TopicPartition, TransactionOffsets.Range> taken = Map.copyOf(ranges);
        ranges.clear();
        return taken;
    }

    private void endRange() {
        if (first != null) {
            ranges.merge(
                    new TopicPartition(first.topic(), first.partition()),
                    new TransactionOffsets.Range(first.offset(), first.offset() + count - 1, count),
                    TransactionOffsets.Range::plus);
        }
        first = null;
        count = 0;
    }
}
