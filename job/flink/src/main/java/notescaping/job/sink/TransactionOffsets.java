package notescaping.job.sink;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * A transaction that is still to be committed, and the offsets of its outputs. Kafka keeps the records in the log even
 * if it aborts the transaction, so these offsets are enough to recover them.
 */
record TransactionOffsets(String transactionalId, long producerId, short epoch, Map<TopicPartition, Range> ranges) {
    /**
     * {@code count} outputs lie between the offsets {@code first} and {@code last}, mixed with other producers'
     * batches.
     */
    record Range(long first, long last, long count) {
        Range plus(Range other) {
            return new Range(Math.min(first, other.first), Math.max(last, other.last), count + other.count);
        }
    }

    long outputs() {
        return ranges.values().stream().mapToLong(Range::count).sum();
    }
}
