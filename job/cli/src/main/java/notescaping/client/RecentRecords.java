package notescaping.client;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicReader;
import notescaping.record.KafkaRecord;
import notescaping.record.PollBudget;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Selects a topic's recent records, by time or by count. It seeks to them, so the topic's size does not matter.
 *
 * @param tail how many of the newest wanted records to keep
 */
public record RecentRecords(Optional<Instant> since, Optional<Instant> until, OptionalInt tail) {
    public static final RecentRecords ALL = new RecentRecords(Optional.empty(), Optional.empty(), OptionalInt.empty());

    /** How far out of order a partition's timestamps may be. By default Kafka 4 refuses one that is an hour ahead. */
    private static final Duration DISORDER = Duration.ofHours(2);

    /** Transaction markers and aborted records take offsets too, so the first step back allows for some. */
    private static final int SPARE_OFFSETS = 64;

    /** Orders records by timestamp, and then by partition and offset. */
    private record Rank(long time, int partition, long offset) {
        static final Comparator<Rank> ORDER = Comparator.comparingLong(Rank::time)
                .thenComparingInt(Rank::partition)
                .thenComparingLong(Rank::offset);

        static Rank of(ConsumerRecord<?, ?> record) {
            return new Rank(record.timestamp(), record.partition(), record.offset());
        }
    }

    /** A wanted record's heap, and what it was parsed to if there was room to hold that. */
    private record Found<T>(long bytes, Optional<T> parsed) {}

    public RecentRecords withoutTail() {
        return new RecentRecords(since, until, OptionalInt.empty());
    }

    public RecentRecords withTail(int count) {
        return new RecentRecords(since, until, OptionalInt.of(count));
    }

    /** All from the same start on. */
    public RecentRecords onward() {
        return new RecentRecords(since, Optional.empty(), OptionalInt.empty());
    }

    /**
     * Seeking by time is not enough: several subtasks write to each partition, so an older record can follow a newer
     * one.
     */
    public boolean isRecent(ConsumerRecord<?, ?> record) {
        return includes(record.timestamp());
    }

    public boolean includes(long millis) {
        return (since.isEmpty() || millis >= since.get().toEpochMilli())
                && (until.isEmpty() || millis < until.get().toEpochMilli());
    }

    public Map<TopicPartition, Long> startOffsets(KafkaAdmin admin, String topic) {
        List<TopicPartition> partitions = admin.partitions(topic);
        return since.map(time -> admin.offsetsAt(partitions, time.toEpochMilli()))
                .orElseGet(() -> admin.startOffsets(partitions));
    }

    /**
     * Passes the selected committed records to {@code each}; with a tail, in timestamp order.
     *
     * @param wanted parses a record, and returns empty if it is not wanted
     * @return the end offset of each partition
     */
    public <T> Map<TopicPartition, Long> read(
            KafkaAdmin admin,
            String topic,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> wanted,
            Consumer<T> each) {
        Function<ConsumerRecord<byte[], byte[]>, Optional<T>> recent =
                record -> isRecent(record) ? wanted.apply(record) : Optional.empty();
        Map<TopicPartition, Long> from = startOffsets(admin, topic);
        Map<TopicPartition, Long> to = admin.endOffsets(from.keySet(), IsolationLevel.READ_COMMITTED);
        until.ifPresent(
                time -> admin.offsetsAt(from.keySet(), time.plus(DISORDER).toEpochMilli())
                        .forEach((partition, offset) -> to.merge(partition, offset, Math::min)));
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            if (tail.isEmpty()) {
                reader.read(from, to, record -> recent.apply(record).ifPresent(each));
            } else if (tail.getAsInt() > 0) {
                NavigableMap<Rank, Found<T>> newest = newest(reader, from, to, recent);
                while (!newest.isEmpty()) {
                    takeOldest(newest, reader, topic, recent).forEach(each);
                }
            }
        }
        return to;
    }

    /**
     * Reads backward from the end in growing steps. Each partition stops once it is past the oldest record that is
     * kept.
     */
    private <T> NavigableMap<Rank, Found<T>> newest(
            TopicReader reader,
            Map<TopicPartition, Long> first,
            Map<TopicPartition, Long> end,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> wanted) {
        int count = tail.getAsInt();
        NavigableMap<Rank, Found<T>> kept = new TreeMap<>(Rank.ORDER);
        AtomicLong keptBytes = new AtomicLong();
        Map<Integer, Rank> oldestRead = new HashMap<>();
        Map<TopicPartition, Long> to = new HashMap<>(end);
        for (long step = (long) count + SPARE_OFFSETS; !to.isEmpty(); step *= 4) {
            Map<TopicPartition, Long> from = new HashMap<>();
            for (Map.Entry<TopicPartition, Long> upper : to.entrySet()) {
                from.put(upper.getKey(), Math.max(first.getOrDefault(upper.getKey(), 0L), upper.getValue() - step));
            }
            reader.read(from, to, record -> {
                oldestRead.merge(record.partition(), Rank.of(record), BinaryOperator.minBy(Rank.ORDER));
                wanted.apply(record).ifPresent(parsed -> {
                    long bytes = KafkaRecord.heapBytes(
                            record.key(),
                            record.value(),
                            List.of(record.headers().toArray()));
                    boolean room = keptBytes.addAndGet(bytes) <= PollBudget.BYTES;
                    kept.put(Rank.of(record), new Found<>(bytes, room ? Optional.of(parsed) : Optional.empty()));
                });
                if (kept.size() > count) {
                    keptBytes.addAndGet(-kept.pollFirstEntry().getValue().bytes());
                }
            });
            from.entrySet().removeIf(lower -> {
                Rank oldest = oldestRead.get(lower.getKey().partition());
                return lower.getValue() <= first.getOrDefault(lower.getKey(), 0L)
                        || (kept.size() == count && oldest != null && Rank.ORDER.compare(oldest, kept.firstKey()) <= 0);
            });
            to = from;
        }
        return kept;
    }

    /** Removes as many as a poll would hold, and returns them in order. It reads again those that were not held. */
    private static <T> Collection<T> takeOldest(
            NavigableMap<Rank, Found<T>> records,
            TopicReader reader,
            String topic,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> wanted) {
        Map<Rank, T> taken = new TreeMap<>(Rank.ORDER);
        Set<Rank> notHeld = new HashSet<>();
        Map<TopicPartition, Long> from = new HashMap<>();
        Map<TopicPartition, Long> to = new HashMap<>();
        for (long bytes = 0; bytes <= PollBudget.BYTES && !records.isEmpty(); ) {
            Rank rank = records.firstKey();
            Found<T> found = records.pollFirstEntry().getValue();
            bytes += found.bytes();
            if (found.parsed().isPresent()) {
                taken.put(rank, found.parsed().get());
            } else {
                notHeld.add(rank);
                from.merge(new TopicPartition(topic, rank.partition()), rank.offset(), Math::min);
                to.merge(new TopicPartition(topic, rank.partition()), rank.offset() + 1, Math::max);
            }
        }
        reader.read(from, to, record -> {
            if (notHeld.contains(Rank.of(record))) {
                wanted.apply(record).ifPresent(parsed -> taken.put(Rank.of(record), parsed));
            }
        });
        return taken.values();
    }
}
