package notescaping.client.status;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.OpenTransactions;

/**
 * The job's health as Kafka shows it at one moment.
 *
 * @param undated whether the group has offsets with no commit time, from an older release or an operator's reset
 * @param transactions the transactions that have been open for a while, oldest first
 * @param delaysStart another group's transaction on the output topics, which a start with no state would wait for
 */
public record Status(
        Instant now,
        Optional<Heartbeat> heartbeat,
        boolean undated,
        Backlog backlog,
        List<OpenTransactions.Open> transactions,
        Optional<OpenTransactions.Open> delaysStart,
        RecentLetters letters) {

    /**
     * The committed records beyond the group's offsets.
     *
     * @param count counted in offsets, so it includes transaction markers and aborted records
     * @param stalled whether any partition {@linkplain #isStalled is stalled}
     */
    public record Backlog(long count, Optional<Instant> oldest, boolean stalled) {
        /**
         * Whether, as of the job's last checkpoint, a case had waited too long in a partition where the job made no
         * progress.
         */
        public static boolean isStalled(CommittedOffset partition, Instant oldestCase, Duration stuckAfter) {
            long since = Math.max(partition.reachedTime(), oldestCase.toEpochMilli());
            return partition.reachedTime() > 0 && partition.run().checkpointTime() - since > stuckAfter.toMillis();
        }
    }

    /** Recent dead letters, counted by code. {@code whole} is false if there were too many to read them all. */
    public record RecentLetters(SortedMap<String, Long> byCode, boolean whole) {
        public static final Duration SPAN = Duration.ofHours(1);
    }

    /** What keeps cases from being answered, or answers from being read. */
    public enum Problem {
        /** No job has committed offsets lately. */
        NO_JOB,
        NO_CHECKPOINT,
        WAITING_FOR_REGISTRY,
        NOT_READING,
        BLOCKED
    }

    /** Returns the problems. A backlog, open uploads and dead letters are not problems in themselves. */
    public List<Problem> problems(Duration stuckAfter, String group) {
        List<Problem> problems = new ArrayList<>();
        Instant limit = now.minus(stuckAfter);
        Instant jobsLimit = limit.minus(heartbeat
                .filter(last -> last.isFresh(now))
                .map(Heartbeat::nextDue)
                .orElse(Duration.ZERO));
        if (!isAlive()) {
            if (canTell()) {
                problems.add(Problem.NO_JOB);
            }
        } else if (heartbeat.orElseThrow().checkpoint().isBefore(jobsLimit)) {
            problems.add(Problem.NO_CHECKPOINT);
        } else if (backlog.stalled()) {
            problems.add(Problem.NOT_READING);
        }
        if (isAlive() && heartbeat.orElseThrow().activity().waitsForRegistry()) {
            problems.add(Problem.WAITING_FOR_REGISTRY);
        }
        if (transactions.stream().anyMatch(open -> open.since().isBefore(open.isOfGroup(group) ? jobsLimit : limit))) {
            problems.add(Problem.BLOCKED);
        }
        return problems;
    }

    public boolean isAlive() {
        return heartbeat.filter(last -> last.isFresh(now)).isPresent();
    }

    /** Whether it is known if a job runs. */
    public boolean canTell() {
        return heartbeat.isPresent() || !undated;
    }
}
