package notescaping.client.audit;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import notescaping.record.TopicPartitionOffset;
import notescaping.result.StoredResult;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The audit's rules for a changelog. A superseded record needs no output. A row's latest record that has no result must
 * have left no older answer behind: Kafka drops a tombstone only after the values before it.
 */
final class RowAudit {
    private final Predicate<TopicPartitionOffset> superseded;
    private final boolean changelog;

    /** By a digest of their keys, the latest records that should have left their rows with no answer. */
    private final Map<UUID, Unanswered> unanswered = new HashMap<>();

    private static final class Unanswered {
        final TopicPartitionOffset record;
        final Verdict verdict;
        boolean hasOlderAnswer;

        Unanswered(TopicPartitionOffset record, Verdict verdict) {
            this.record = record;
            this.verdict = verdict;
        }
    }

    RowAudit(boolean changelog, Predicate<TopicPartitionOffset> superseded) {
        this.changelog = changelog;
        this.superseded = superseded;
    }

    boolean isSuperseded(TopicPartitionOffset record) {
        return superseded.test(record);
    }

    /** Takes a record with no result, and returns true if its verdict has to wait for {@link #finish}. */
    boolean defers(TopicPartitionOffset record, byte @Nullable [] key, Verdict verdict) {
        return changelog
                && key != null
                && (verdict == Verdict.ANSWERED || verdict == Verdict.REJECTED || verdict == Verdict.EXPIRED)
                && !superseded.test(record)
                && unanswered.putIfAbsent(UUID.nameUUIDFromBytes(key), new Unanswered(record, verdict)) == null;
    }

    boolean needsResults() {
        return !unanswered.isEmpty();
    }

    /** Takes each partition of the results topic in order. */
    void saw(ConsumerRecord<byte[], byte[]> output) {
        Unanswered row = output.key() == null ? null : unanswered.get(UUID.nameUUIDFromBytes(output.key()));
        if (row != null) {
            row.hasOlderAnswer = StoredResult.of(output)
                    .map(StoredResult::source)
                    .filter(source -> source.topicPartition().equals(row.record.topicPartition())
                            && source.offset() < row.record.offset())
                    .isPresent();
        }
    }

    /** {@code isConsumed} tells whether the group's offsets have passed a record, without which it is never missing. */
    void finish(AuditReport report, Predicate<TopicPartitionOffset> isConsumed) {
        unanswered
                .values()
                .forEach(row -> report.add(
                        row.record, row.hasOlderAnswer && isConsumed.test(row.record) ? Verdict.MISSING : row.verdict));
    }
}
