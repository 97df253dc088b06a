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
import notescaping.client.replay.LetterState;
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

    /** A letter that is open, or was dismissed. */
    public record Rejected(DeadLetter letter) implements Found {}

    public Optional<ConsumerRecord<byte[], byte[]>> latestResult() {
        return newestOutputs(period, 1, record -> resultIn(record).isPresent()).stream()
                .findFirst();
    }

    /** The id's latest letter, unless a result has come since. */
    public Optional<DeadLetter> unansweredLetter() {
        return letterSince(0)
                .filter(letter -> newestOutputs(
                                from(letter.time().toEpochMilli()),
                                1,
                                record -> resultIn(record).isPresent())
                        .isEmpty());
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
        try (TopicFollower outputs = new TopicFollower(admin, ends, listener)) {
            while (found.isEmpty() && Instant.now().isBefore(deadline)) {
                boolean any = false;
                for (ConsumerRecord<byte[], byte[]> output : outputs.poll()) {
                    any |= resultIn(output).isPresent() || letterIn(output).isPresent() || deletes(output, null);
                }
                // Reading again gets all of a record's results, wherever a poll has ended.
                found = any ? latest() : found;
            }
        }
        return found;
    }

    private Optional<Found> latest() {
        List<ConsumerRecord<byte[], byte[]>> answer = latestAnswer();
        Optional<DeadLetter> letter =
                letterSince(answer.isEmpty() ? 0 : answer.get(answer.size() - 1).timestamp() + 1);
        if (letter.isEmpty()) {
            return answer.isEmpty() ? Optional.empty() : Optional.of(new Answered(answer));
        }
        LetterState state = new ReplaySearch(admin, REPLAY_SEARCH, Clock.systemUTC(), listener)
                .of(letter.get())
                .stateOf(letter.get());
        return state.isOpen() || state == LetterState.DISMISSED
                ? Optional.of(new Rejected(letter.get()))
                : Optional.empty();
    }

    private List<ConsumerRecord<byte[], byte[]>> latestAnswer() {
        ConsumerRecord<byte[], byte[]> last = latestResult().orElse(null);
        List<ConsumerRecord<byte[], byte[]>> delete = admin.isChangelog()
                ? newestOutputs(from(last == null ? 0 : last.timestamp()), 1, record -> deletes(record, last))
                : List.of();
        if (last == null || !delete.isEmpty()) {
            return delete;
        }
        StoredResult result = resultIn(last).orElseThrow();
        return result.count() == 1
                ? List.of(last)
                : newestOutputs(
                        period,
                        result.count(),
                        record -> resultIn(record)
                                .filter(other -> other.source().equals(result.source()))
                                .isPresent());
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
