package notescaping.client.status;

import static java.util.Comparator.comparingLong;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicIds;

/**
 * A job's newest offset commit, which shows that it is alive. The times are from a TaskManager's clock.
 *
 * @param job Flink's job id
 * @param checkpoint when the job took the checkpoint that the offsets come from, or else began to wait for one
 * @param batchFinished whether it was a --bounded run that has finished
 */
public record Heartbeat(
        String job, Instant sent, Instant checkpoint, boolean batchFinished, CommittedOffset.Activity activity) {
    /** A running job commits at least this often, even when it is idle. */
    public static final Duration MAX_INTERVAL = Duration.ofSeconds(10);

    /** Long enough for a restart, or for Kafka to choose a new coordinator. */
    static final Duration LONGEST_SILENCE = Duration.ofSeconds(30);

    public static Optional<Heartbeat> read(KafkaAdmin admin, TopicIds topics) {
        return in(admin.committedOffsets(topics).values(), topics);
    }

    /**
     * Ignores mirrored offsets, which describe a job on another cluster, and those of state formats 1 and 2, which have
     * no time.
     */
    static Optional<Heartbeat> in(Collection<CommittedOffset> group, TopicIds topics) {
        return group.stream()
                .filter(offset -> !offset.isMirrored(topics))
                .filter(offset -> offset.run().commitTime() > 0)
                .max(comparingLong(offset -> offset.run().commitTime()))
                .map(last -> new Heartbeat(
                        last.run().job(),
                        Instant.ofEpochMilli(last.run().commitTime()),
                        // A job that starts from the latest offsets commits them before its first checkpoint.
                        Instant.ofEpochMilli(
                                last.progressTime() > 0
                                        ? last.progressTime()
                                        : last.run().commitTime()),
                        group.stream().allMatch(CommittedOffset::isOfFinishedBatch),
                        last.run().activity()));
    }

    /** Whether the job has had no checkpoint since it last started. */
    public boolean isStarting() {
        return activity.waitingSince() > 0;
    }

    /** How long after {@link #checkpoint} the next offsets are due. After a rescale, the second checkpoint has the first. */
    Duration nextDue() {
        return Duration.ofMillis(activity.interval() * (isStarting() ? 2 : 1));
    }

    public boolean isFresh(Instant now) {
        return !sent.plus(LONGEST_SILENCE).isBefore(now);
    }
}
