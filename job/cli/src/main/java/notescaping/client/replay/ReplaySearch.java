package notescaping.client.replay;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import notescaping.client.DeadLetterTopic;
import notescaping.client.LetterSelection;
import notescaping.client.ProgressListener;
import notescaping.client.RecentRecords;
import notescaping.client.Resender;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.TopicReader;
import notescaping.outcome.CurrentRows;
import notescaping.outcome.OffsetTable;
import notescaping.record.DeadLetter;
import notescaping.record.TopicPartitionOffset;
import notescaping.result.StoredResult;
import notescaping.result.Tombstone;
import notescaping.setup.SetupException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Builds a {@link ReplayHistory} from the topics. Only the cases topic shows that a letter was replayed, and it may be
 * huge or closed to this user. Whatever can't be read in time is reported, and left unknown.
 */
public final class ReplaySearch {
    private final KafkaAdmin admin;
    private final Duration timeout;
    private final Clock clock;
    private final ProgressListener listener;
    private long count;
    private boolean complete = true;

    /** The timeout applies to each topic separately. */
    public ReplaySearch(KafkaAdmin admin, Duration timeout, Clock clock, ProgressListener listener) {
        this.admin = admin;
        this.timeout = timeout;
        this.clock = clock;
        this.listener = listener;
    }

    /** Reads the letters to find where to search. They are read again afterwards, rather than held in memory. */
    public ReplayHistory of(DeadLetterTopic topic, RecentRecords period, Predicate<DeadLetter> wanted) {
        ReplaySearchBounds bounds = new ReplaySearchBounds();
        topic.forEachIn(period, wanted, bounds::add);
        return after(bounds);
    }

    public LetterSelection openAmong(DeadLetterTopic topic, LetterSelection chosen) {
        ReplayHistory history = of(topic, chosen.period(), chosen::includes);
        return chosen.and(letter -> history.stateOf(letter).isOpen());
    }

    public ReplayHistory of(DeadLetter letter) {
        ReplaySearchBounds bounds = new ReplaySearchBounds();
        bounds.add(letter);
        return after(bounds);
    }

    private ReplayHistory after(ReplaySearchBounds letters) {
        ReplayHistory history = new ReplayHistory();
        try {
            if (!letters.isEmpty()) {
                history.endDismissals(Dismissals.read(admin));
            }
            if (letters.anyFrom(admin.kafka().casesTopic())) {
                search(letters, history);
            } else if (!letters.isEmpty()) {
                giveUp("they are not from " + admin.kafka().casesTopic() + "; name their topic with --cases-topic");
            }
        } catch (SetupException e) {
            giveUp(String.valueOf(e.getMessage()));
        }
        return history;
    }

    private void search(ReplaySearchBounds letters, ReplayHistory history) {
        KafkaSettings kafka = admin.kafka();
        Map<TopicPartition, Long> cases = letters.firstPossibleCopies(admin);
        if (read(cases, Resender.isolationOfCopies(admin), () -> true, history::addCase)) {
            history.endCases(admin.startOffsets(cases.keySet()));
        }
        if (admin.isChangelog()) {
            history.endRows(superseded(letters, cases));
        }
        boolean allLetters = read(
                letters.firstPossibleOutcomes(admin, kafka.deadLettersTopic()),
                IsolationLevel.READ_COMMITTED,
                () -> true,
                record -> DeadLetter.of(record).ifPresent(history::addLetter));
        boolean allResults = !history.awaitsOutcomes()
                || read(
                        letters.firstPossibleOutcomes(admin, kafka.resultsTopic()),
                        IsolationLevel.READ_COMMITTED,
                        history::awaitsOutcomes,
                        record -> StoredResult.of(record)
                                .map(StoredResult::source)
                                .or(() -> Tombstone.deletedBy(record))
                                .ifPresent(history::addResultFor));
        if (allLetters && allResults) {
            history.endOutcomes();
        }
    }

    private Predicate<TopicPartitionOffset> superseded(ReplaySearchBounds letters, Map<TopicPartition, Long> cases) {
        CurrentRows rows = new CurrentRows(letters::hasSource);
        OffsetTable present = new OffsetTable();
        Map<TopicPartition, Long> starts = admin.startOffsets(cases.keySet());
        boolean whole = read(cases, IsolationLevel.READ_COMMITTED, () -> true, record -> {
            rows.add(record);
            present.set(TopicPartitionOffset.of(record), 1);
        });
        // A record that is gone from the middle of its partition was compacted away, behind a later one.
        return record -> rows.isSuperseded(record)
                || (whole
                        && present.get(record) == 0
                        && record.offset() >= starts.getOrDefault(record.topicPartition(), Long.MAX_VALUE));
    }

    /** Returns whether it read as far as was needed before the timeout. */
    private boolean read(
            Map<TopicPartition, Long> from,
            IsolationLevel isolation,
            BooleanSupplier needed,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (TopicReader reader = new TopicReader(admin, isolation)) {
            Map<TopicPartition, Long> to = admin.endOffsets(from.keySet(), isolation);
            Instant deadline = clock.instant().plus(timeout);
            boolean enough = reader.readUntil(
                            partition ->
                                    !needed.getAsBoolean() || clock.instant().isAfter(deadline),
                            from,
                            to,
                            each.andThen(record -> listener.count("Looking for replays", ++count)))
                    || !needed.getAsBoolean();
            if (!enough) {
                giveUp("the topics were not searched in time; pass a longer --timeout, or ask for newer letters");
            }
            return enough;
        }
    }

    private void giveUp(String why) {
        if (complete) {
            listener.report("Could not tell what became of every letter: " + why);
        }
        complete = false;
    }

    /** Whether the search ended without a failure or a timeout. */
    public boolean wasComplete() {
        return complete;
    }
}
