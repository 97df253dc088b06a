package notescaping.client.replay;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import notescaping.kafka.KafkaAdmin;
import notescaping.outcome.OffsetTable;
import notescaping.record.DeadLetter;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.common.TopicPartition;

/** The oldest offsets and time among some dead letters, from which a search for their replays starts. */
final class ReplaySearchBounds {
    private final Map<TopicPartition, Long> firstSources = new HashMap<>();
    private final OffsetTable sources = new OffsetTable();
    private long oldest = Long.MAX_VALUE;

    void add(DeadLetter letter) {
        firstSources.merge(
                letter.source().topicPartition(), Math.max(0, letter.source().offset()), Math::min);
        sources.set(letter.source(), 1);
        oldest = Math.min(oldest, letter.time().toEpochMilli());
    }

    boolean hasSource(TopicPartitionOffset record) {
        return sources.get(record) != 0;
    }

    boolean isEmpty() {
        return firstSources.isEmpty();
    }

    boolean anyFrom(String topic) {
        return firstSources.keySet().stream().anyMatch(source -> source.topic().equals(topic));
    }

    /**
     * A copy is in its original's partition: after the original's offset or, in a recreated topic, after the letter's
     * time.
     */
    Map<TopicPartition, Long> firstPossibleCopies(KafkaAdmin admin) {
        List<TopicPartition> partitions = admin.partitions(admin.kafka().casesTopic()).stream()
                .filter(firstSources::containsKey)
                .toList();
        Map<TopicPartition, Long> from = admin.offsetsAt(partitions, oldest);
        firstSources.forEach(
                (partition, source) -> from.computeIfPresent(partition, (same, offset) -> Math.min(offset, source)));
        return from;
    }

    /** A replay's outcome is newer than the letter, and the same job's clock stamps both. */
    Map<TopicPartition, Long> firstPossibleOutcomes(KafkaAdmin admin, String topic) {
        return admin.offsetsAt(admin.partitions(topic), oldest);
    }
}
