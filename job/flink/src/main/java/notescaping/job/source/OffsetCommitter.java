package notescaping.job.source;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicIds;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;
import org.apache.flink.util.ExecutorUtils;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits a reader's offsets on a thread of its own, so that an outage of Kafka does not delay checkpoints. It also
 * checks the topics' ids, and whether another job is committing to the same group.
 */
final class OffsetCommitter implements AutoCloseable {
    /**
     * How often it runs those checks, and repeats the last commit, which serves as a heartbeat and keeps the offsets
     * from expiring.
     */
    private static final Duration PERIOD = Duration.ofSeconds(4);

    private static final Logger LOG = LoggerFactory.getLogger(OffsetCommitter.class);

    private final KafkaAdmin admin;
    private final SourceMetrics metrics;
    private final ReaderAttempt attempt;
    private final OpenTransactionMonitor openTransactions = new OpenTransactionMonitor();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("escape-offsets"));
    private volatile Map<TopicPartition, CommittedOffset> newest = Map.of();
    private volatile boolean checkpointed;
    private volatile boolean paused;
    private volatile boolean waitsForRegistry;
    private volatile @Nullable TopicIds topics;
    private volatile @Nullable String otherJobId;

    // Only the committer's thread touches these.
    private Map<TopicPartition, CommittedOffset> sent = Map.of();
    private long waitingSince;
    private long firstCommitTime;
    private long lastCommitTime;
    private long lastCheckTime;

    OffsetCommitter(KafkaAdmin admin, SourceMetrics metrics, ReaderAttempt attempt) {
        this.attempt = attempt;
        this.admin = admin;
        this.metrics = metrics;
        metrics.watch(openTransactions);
        var unused = thread.scheduleWithFixedDelay(
                this::tryToCommit, PERIOD.toMillis(), PERIOD.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** The topics' ids at the last check; empty before the first. */
    Optional<TopicIds> topics() {
        return Optional.ofNullable(topics);
    }

    /** Throws if another job has committed to this group. Two jobs in one group would answer every record twice. */
    void requireNoOtherJob() {
        String job = otherJobId;
        if (job != null) {
            throw new SetupException("the job " + Printable.shortened(job, 40) + " is running in the group '"
                    + admin.kafka().groupId() + "' too; stop one, or give each its own --group-id and topics");
        }
    }

    /** Until the first checkpoint, the heartbeats repeat the offsets that the reader started from. */
    void startFrom(Map<TopicPartition, CommittedOffset> offsets) {
        newest = offsets;
    }

    /** Until the reader has its splits, the heartbeats repeat the group's offsets. */
    void pause() {
        paused = true;
    }

    void waitForRegistry(boolean waits) {
        waitsForRegistry = waits;
        thread.execute(this::tryToCommit);
    }

    /** Commits a checkpoint's offsets in the background. If Kafka is slow, newer offsets replace those that are still waiting. */
    void commitSoon(Map<TopicPartition, CommittedOffset> offsets) {
        newest = offsets;
        checkpointed = true;
        thread.execute(this::tryToCommit);
    }

    /** Commits and waits. Throws if the commit fails. */
    void commitNow(Map<TopicPartition, CommittedOffset> offsets) throws Exception {
        newest = offsets;
        checkpointed = true;
        CompletableFuture.runAsync(this::commit, thread).get();
    }

    private void tryToCommit() {
        try {
            commit();
        } catch (RuntimeException e) {
            metrics.commitFailed();
            LOG.warn("Could not commit the group's offsets, and will try again: {}", e.getMessage());
        }
    }

    private void commit() {
        long now = System.currentTimeMillis();
        Map<TopicPartition, CommittedOffset> offsets = toCommit(now);
        if (offsets.isEmpty() || (offsets.equals(sent) && now - lastCommitTime < PERIOD.toMillis())) {
            return;
        }
        boolean check = now - lastCheckTime >= PERIOD.toMillis();
        if (check) {
            checkForOtherJob(offsets);
        }
        admin.commit(offsets);
        if (checkpointed) {
            metrics.committed(
                    offsets); // Alerts take this for progress, which a heartbeat before the first checkpoint is not.
        }
        sent = offsets;
        lastCommitTime = now;
        firstCommitTime = firstCommitTime == 0 ? now : firstCommitTime;
        if (check) {
            lastCheckTime = now;
            openTransactions.check(admin, offsets.keySet());
        }
    }

    private Map<TopicPartition, CommittedOffset> toCommit(long now) {
        boolean waiting = !checkpointed;
        Map<TopicPartition, CommittedOffset> offsets = new HashMap<>(newest);
        if (waiting && (offsets.isEmpty() ? paused : waitingSince == 0)) {
            TopicIds seen = admin.topicIds();
            Map<TopicPartition, CommittedOffset> group = admin.committedOffsets(seen);
            waitingSince = waitingSince == 0 ? attempt.waitingSince(group.values(), now) : waitingSince;
            if (offsets.isEmpty()) {
                offsets.putAll(attempt.repeatable(group, seen));
            }
        }
        CommittedOffset.Activity activity = new CommittedOffset.Activity(
                waiting ? waitingSince : 0, attempt.checkpointInterval().toMillis(), waitsForRegistry);
        offsets.replaceAll((partition, offset) -> offset.by(attempt.job(), activity));
        return offsets;
    }

    /**
     * Looks for another job's commits. A job that this one replaced may still commit once, so only a checkpoint newer
     * than our first commit counts.
     */
    private void checkForOtherJob(Map<TopicPartition, CommittedOffset> ours) {
        TopicIds seen = admin.topicIds();
        topics = seen;
        if (!sent.isEmpty()) {
            admin.committedOffsets(seen).forEach((partition, found) -> {
                CommittedOffset own = ours.get(partition);
                long theirTime = found.run().checkpointTime();
                if (own != null
                        && found.hasMetadata()
                        && !found.run().job().equals(own.run().job())
                        && (found.run().commitTime() == 0 || theirTime > firstCommitTime)) {
                    otherJobId = found.run().job();
                }
            });
        }
    }

    /** Waits briefly for the last commit, which a job that stops with a savepoint has only just requested. */
    @Override
    public void close() {
        ExecutorUtils.gracefulShutdown(3, TimeUnit.SECONDS, thread);
    }
}
