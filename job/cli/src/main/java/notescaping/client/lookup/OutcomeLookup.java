package notescaping.client.lookup;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import notescaping.client.ProgressListener;
import notescaping.client.RecentRecords;
import notescaping.client.TopicFollower;
import notescaping.client.replay.ReplayHistory;
import notescaping.client.replay.ReplaySearch;
import notescaping.kafka.KafkaAdmin;
import notescaping.record.DeadLetter;
import notescaping.result.StoredResult;
import notescaping.result.Tombstone;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Finds the latest outcome of one id. It reads the topics backward, so a recent one is found at once. */
public record OutcomeLookup(KafkaAdmin admin, String id, RecentRecords period, ProgressListener listener) {
    private static final Duration REPLAY_SEARCH = Duration.ofSeconds(10);

    /** An outcome that stands. */
    public sealed interface Found {}

    /** The id's results for its latest record, or the tombstone of its deleted row. */
    public record Answered(List<ConsumerRecord<byte[], byte[]>> outputs) implements Found {}

    /** A letter that no replay has cured. */
    public record Rejected(DeadLetter letter) implements Found {}

    public Optional<ConsumerRecord<byte[], byte[]>> latestResult() {
        return newestOutputs(period, 1, record -> resultIn(record).isPresent()).stream()
                .findFirst();
    }

    /** What became of the id's latest letter, unless the id has had a result since. A cure may have another id. */
    public Optional<Found> afterLetter() {
        return unansweredLetter().flatMap(this::fateOf);
    }

    private Optional<DeadLetter> unansweredLetter() {
        return letterSince(0)
                .filter(letter -> newestOutputs(
                                from(letter.time().toEpochMilli()),
                                1,
                                record -> resultIn(record).isPresent() && !follows(letter, record))
                        .isEmpty());
    }

    /** Outputs of one millisecond are ordered by their records. */
    private static boolean follows(DeadLetter letter, ConsumerRecord<byte[], byte[]> output) {
        long later = letter.time().toEpochMilli() - output.timestamp();
        return later > 0
                || (later == 0
                        && StoredResult.of(output)
                                .map(StoredResult::source)
                                .or(() -> Tombstone.deletedBy(output))
                                .filter(source -> source.topicPartition()
                                                .equals(letter.source().topicPartition())
                                        && source.offset() < letter.source().offset())
                                .isPresent());
    }

    private Optional<DeadLetter> letterSince(long millis) {
        List<DeadLetter> found = new ArrayList<>();
        from(millis).withTail(1).read(admin, admin.kafka().deadLettersTopic(), this::letterIn, found::add);
        return found.stream().findFirst();
    }

    /** Waits for an outcome, unless there is one. A letter whose copy is on its way is not one. */
    public Optional<Found> await(Duration limit) {
        Instant deadline = Instant.now().plus(limit);
        Map<TopicPartition, Long> ends =
                admin.endOffsets(admin.partitions(admin.kafka().outputTopics()), IsolationLevel.READ_COMMITTED);
        Optional<Found> found = latest();
        if (found.isPresent()) {
            return found;
        }
        // The result of a copy that is on its way may have another id.
        boolean anyOutputCounts = unansweredLetter().isPresent();
        try (TopicFollower outputs = new TopicFollower(admin, ends, listener)) {
            while (found.isEmpty() && Instant.now().isBefore(deadline)) {
                boolean any = false;
                for (ConsumerRecord<byte[], byte[]> output : outputs.poll()) {
                    any |= anyOutputCounts
                            || resultIn(output).isPresent()
                            || letterIn(output).isPresent()
                            || deletes(output, null);
                }
                // Reading again gets all of a record's results, wherever a poll has ended.
                found = any ? latest() : found;
            }
        }
        return found;
    }

    private Optional<Found> latest() {
        List<ConsumerRecord<byte[], byte[]>> answer = latestAnswer();
        Optional<DeadLetter> letter = answer.isEmpty()
                ? letterSince(0)
                : letterSince(answer.get(answer.size() - 1).timestamp())
                        .filter(found -> follows(found, answer.get(answer.size() - 1)));
        if (letter.isEmpty()) {
            return answer.isEmpty() ? Optional.empty() : Optional.of(new Answered(answer));
        }
        return fateOf(letter.get());
    }

    private Optional<Found> fateOf(DeadLetter letter) {
        ReplayHistory history = new ReplaySearch(admin, REPLAY_SEARCH, Clock.systemUTC(), listener).of(letter);
        return switch (history.stateOf(letter)) {
            case CURED ->
                history.cureOf(letter)
                        .map(copy -> latestResults(
                                from(letter.time().toEpochMilli()),
                                result -> result.source().equals(copy)))
                        .filter(results -> !results.isEmpty())
                        .map(Answered::new);
            case REPLAYED, SUPERSEDED -> Optional.empty();
            case NEVER_REPLAYED, FAILED_AGAIN, DISMISSED, UNKNOWN -> Optional.of(new Rejected(letter));
        };
    }

    /** The wanted results of the latest record that has any. */
    private List<ConsumerRecord<byte[], byte[]>> latestResults(RecentRecords within, Predicate<StoredResult> wanted) {
        List<ConsumerRecord<byte[], byte[]>> last = newestOutputs(
                within, 1, record -> StoredResult.of(record).filter(wanted).isPresent());
        StoredResult result =
                last.stream().findFirst().flatMap(StoredResult::of).orElse(null);
        return result == null || result.count() == 1
                ? last
                : newestOutputs(
                        within,
                        result.count(),
                        record -> StoredResult.of(record)
                                .filter(wanted.and(other -> other.source().equals(result.source())))
                                .isPresent());
    }

    private List<ConsumerRecord<byte[], byte[]>> latestAnswer() {
        List<ConsumerRecord<byte[], byte[]>> results =
                latestResults(period, result -> result.id().equals(id));
        ConsumerRecord<byte[], byte[]> last = results.isEmpty() ? null : results.get(results.size() - 1);
        List<ConsumerRecord<byte[], byte[]>> delete = admin.isChangelog()
                ? newestOutputs(from(last == null ? 0 : last.timestamp()), 1, record -> deletes(record, last))
                : List.of();
        return delete.isEmpty() ? results : delete;
    }

    /** A tombstone has no id of its own, so it is also known by the key of the row's last result. */
    private boolean deletes(ConsumerRecord<byte[], byte[]> record, @Nullable ConsumerRecord<byte[], byte[]> last) {
        return Tombstone.of(record)
                .filter(tombstone -> !tombstone.rejected())
                .filter(tombstone -> (last != null && Arrays.equals(last.key(), record.key()))
                        ? record.offset() > last.offset()
                        : tombstone.id().equals(id))
                .isPresent();
    }

    private RecentRecords from(long millis) {
        Instant since = Instant.ofEpochMilli(
                Math.max(millis, period.since().map(Instant::toEpochMilli).orElse(0L)));
        return new RecentRecords(Optional.of(since), period.until(), OptionalInt.empty());
    }

    private List<ConsumerRecord<byte[], byte[]>> newestOutputs(
            RecentRecords within, int count, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
        List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
        within.withTail(count)
                .read(
                        admin,
                        admin.kafka().resultsTopic(),
                        record -> Optional.of(record).filter(wanted),
                        found::add);
        return found;
    }

    private Optional<StoredResult> resultIn(ConsumerRecord<byte[], byte[]> record) {
        return record.topic().equals(admin.kafka().resultsTopic())
                ? StoredResult.of(record).filter(result -> result.id().equals(id))
                : Optional.empty();
    }

    private Optional<DeadLetter> letterIn(ConsumerRecord<byte[], byte[]> record) {
        return record.topic().equals(admin.kafka().deadLettersTopic())
                ? DeadLetter.of(record).filter(letter -> letter.hasId(id))
                : Optional.empty();
    }
}
