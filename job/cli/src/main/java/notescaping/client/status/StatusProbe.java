package notescaping.client.status;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import notescaping.client.status.Status.Backlog;
import notescaping.client.status.Status.OpenTransaction;
import notescaping.client.status.Status.RecentLetters;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.Poller;
import notescaping.kafka.TopicIds;
import notescaping.kafka.TopicReader;
import notescaping.record.DeadLetter;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a {@link Status} from Kafka. It stays quick on any topic: it reads offsets, one record from each partition, and
 * dead letters for a limited time.
 */
public final class StatusProbe {
    private static final Duration PROGRESS_WAIT = Duration.ofSeconds(3);
    private static final Duration LETTER_COUNT_TIMEOUT = Duration.ofSeconds(2);

    private final KafkaAdmin admin;
    private final KafkaSettings kafka;
    private final Duration stuckAfter;
    private final Clock clock;

    public StatusProbe(KafkaAdmin admin, Duration stuckAfter, Clock clock) {
        this.admin = admin;
        this.kafka = admin.kafka();
        this.stuckAfter = stuckAfter;
        this.clock = clock;
    }

    public Status read() {
        List<TopicPartition> cases = admin.partitions(kafka.casesTopic());
        TopicIds topics = admin.topicIds();
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            RecentLetters letters = recentLetters(reader);
            Backlog backlog = backlog(reader, cases, topics);
            List<OpenTransaction> transactions = openTransactions();
            // Read the heartbeat last, so that the time spent above does not make it look old.
            Map<TopicPartition, CommittedOffset> group = admin.committedOffsets(topics);
            boolean undated =
                    group.values().stream().anyMatch(offset -> offset.run().commitTime() == 0);
            Optional<Heartbeat> heartbeat = Heartbeat.in(group.values(), topics);
            if (heartbeat.isPresent()) {
                kafka.outputTopics()
                        .forEach(admin::require); // A job has run, so a missing output topic is mistyped or deleted.
            }
            return new Status(clock.instant(), heartbeat, undated, backlog, transactions, letters);
        }
    }

    private Backlog backlog(TopicReader reader, List<TopicPartition> cases, TopicIds topics) {
        Map<TopicPartition, CommittedOffset> group = admin.committedOffsets(topics);
        Map<TopicPartition, Long> next = admin.startOffsets(cases);
        group.forEach(
                (partition, done) -> next.computeIfPresent(partition, (same, start) -> Math.max(start, done.offset())));
        Map<TopicPartition, Long> ends = admin.endOffsets(cases, IsolationLevel.READ_COMMITTED);
        Map<TopicPartition, Instant> firsts = reader.firstTimes(next, ends);
        long count = firsts.keySet().stream()
                .mapToLong(partition -> ends.getOrDefault(partition, 0L) - next.getOrDefault(partition, 0L))
                .sum();
        Optional<Instant> oldest = firsts.values().stream().min(Comparator.naturalOrder());
        Map<TopicPartition, CommittedOffset> stalled = new HashMap<>(group);
        stalled.entrySet()
                .removeIf(each -> !firsts.containsKey(each.getKey())
                        || !Backlog.isStalled(each.getValue(), firsts.get(each.getKey()), stuckAfter));
        boolean alive = Heartbeat.in(group.values(), topics)
                .filter(last -> last.isFresh(clock.instant()))
                .isPresent();
        // A backdated case looks overdue at once, so watch briefly whether the job is about to read it.
        return new Backlog(count, oldest, alive && !stalled.isEmpty() && !allOffsetsAdvance(stalled, topics));
    }

    private boolean allOffsetsAdvance(Map<TopicPartition, CommittedOffset> before, TopicIds topics) {
        return Poller.until(
                PROGRESS_WAIT,
                () -> admin.committedOffsets(topics).entrySet().stream()
                        .noneMatch(now -> before.containsKey(now.getKey())
                                && requireNonNull(before.get(now.getKey())).offset()
                                        == now.getValue().offset()));
    }

    /** Finds open transactions: a partition's last stable offset is the first record of its oldest one. */
    private List<OpenTransaction> openTransactions() {
        List<TopicPartition> partitions = existing(kafka.topics());
        // In this order, records written between the two calls do not look like an open transaction.
        Map<TopicPartition, Long> written = admin.endOffsets(partitions, IsolationLevel.READ_UNCOMMITTED);
        Map<TopicPartition, Long> readable = admin.endOffsets(partitions, IsolationLevel.READ_COMMITTED);
        Map<TopicPartition, Instant> firsts;
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_UNCOMMITTED)) {
            firsts = reader.firstTimes(readable, written);
        }
        Map<String, TransactionDescription> known = firsts.isEmpty() ? Map.of() : admin.describeOpenTransactions();
        Duration worthShowing = Collections.min(List.of(stuckAfter, Heartbeat.LONGEST_SILENCE));
        // Drop transactions that have ended meanwhile. The coordinator no longer lists them, so they would look like
        // unknown ones.
        Map<TopicPartition, Long> readableNow = admin.endOffsets(firsts.keySet(), IsolationLevel.READ_COMMITTED);
        return firsts.entrySet().stream()
                .filter(first -> Objects.equals(readable.get(first.getKey()), readableNow.get(first.getKey())))
                .map(first -> oldestOn(first.getKey(), known)
                        .orElse(new OpenTransaction(first.getKey(), first.getValue(), Optional.empty())))
                .filter(open -> isOlder(open.since(), worthShowing))
                .sorted(comparing(OpenTransaction::since))
                .toList();
    }

    /** Prefers the coordinator's start time, because a record's timestamp is whatever its producer chose. */
    private static Optional<OpenTransaction> oldestOn(
            TopicPartition partition, Map<String, TransactionDescription> known) {
        return known.entrySet().stream()
                .filter(each -> each.getValue().topicPartitions().contains(partition))
                .flatMap(each -> each.getValue().transactionStartTimeMs().stream()
                        .mapToObj(start -> new OpenTransaction(
                                partition, Instant.ofEpochMilli(start), Optional.of(each.getKey()))))
                .min(comparing(OpenTransaction::since));
    }

    private RecentLetters recentLetters(TopicReader reader) {
        List<TopicPartition> partitions = existing(List.of(kafka.deadLettersTopic()));
        Map<TopicPartition, Long> from = admin.offsetsAt(
                partitions, clock.instant().minus(RecentLetters.SPAN).toEpochMilli());
        Map<TopicPartition, Long> to = admin.endOffsets(partitions, IsolationLevel.READ_COMMITTED);
        SortedMap<String, Long> byCode = new TreeMap<>();
        Instant start = clock.instant();
        boolean whole = reader.readUntil(
                partition -> !byCode.isEmpty() && isOlder(start, LETTER_COUNT_TIMEOUT),
                from,
                to,
                record -> DeadLetter.of(record).ifPresent(letter -> byCode.merge(letter.code(), 1L, Long::sum)));
        return new RecentLetters(byCode, whole);
    }

    /** Skips missing topics without retrying. The output topics do not exist until the job first starts. */
    private List<TopicPartition> existing(List<String> topics) {
        return topics.stream()
                .flatMap(topic -> admin.describe(topic).stream())
                .flatMap(topic -> KafkaAdmin.partitionsOf(topic).stream())
                .toList();
    }

    private boolean isOlder(Instant time, Duration age) {
        return time.plus(age).isBefore(clock.instant());
    }
}
