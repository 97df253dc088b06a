package notescaping.job.source;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import notescaping.kafka.KafkaAdmin;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Measures how long a producer's open transaction has hidden later cases from the job. Consumer lag does not show this,
 * because it counts only readable records.
 */
final class OpenTransactionMonitor {
    private volatile Map<TopicPartition, Blocked> blocked = Map.of();

    private record Blocked(long offset, Instant since) {}

    void check(KafkaAdmin admin, Set<TopicPartition> partitions) {
        Map<TopicPartition, Long> written = admin.endOffsets(partitions, IsolationLevel.READ_UNCOMMITTED);
        Map<TopicPartition, Blocked> now = new HashMap<>();
        admin.endOffsets(partitions, IsolationLevel.READ_COMMITTED).forEach((partition, readable) -> {
            Blocked before = blocked.get(partition);
            if (readable < written.getOrDefault(partition, 0L)) {
                now.put(
                        partition,
                        before != null && before.offset() == readable ? before : new Blocked(readable, Instant.now()));
            }
        });
        blocked = now;
    }

    long seconds() {
        return blocked.values().stream()
                .mapToLong(each -> Duration.between(each.since(), Instant.now()).toSeconds())
                .max()
                .orElse(0);
    }
}
