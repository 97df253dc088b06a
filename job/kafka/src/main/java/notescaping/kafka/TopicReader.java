package notescaping.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import notescaping.record.TopicPartitionOffset;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads topics without joining a consumer group, so that reading changes no offsets. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);

    /**
     * How long to wait with no progress. The consumer alone waits 30 s on a stalled broker before it looks for a new
     * leader.
     */
    private static final Duration STALL_TIMEOUT = Duration.ofSeconds(75);

    private final KafkaAdmin admin;
    private final KafkaErrors errors;
    private final IsolationLevel isolation;
    private final BoundedConsumer consumer;

    public TopicReader(KafkaAdmin admin, IsolationLevel isolation) {
        this(admin, isolation, Limits.DOCUMENT_BYTES);
    }

    /** Of a value over {@code longestValue} bytes, it keeps only the start. */
    public TopicReader(KafkaAdmin admin, IsolationLevel isolation, int longestValue) {
        this.admin = admin;
        this.errors = admin.kafka().errors();
        this.isolation = isolation;
        Properties properties = admin.viaLiveBrokers(admin.kafka().consumer());
        properties.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.toString());
        properties.setProperty(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // Seeking and closing wait for the fetch in flight, so keep fetches short.
        properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "50");
        try {
            this.consumer = new BoundedConsumer(properties, new ByteArrayDeserializer(), longestValue);
        } catch (KafkaException e) {
            throw errors.explain(e);
        }
    }

    /** Passes every committed record that the topic holds now to {@code each}. */
    public static void readAll(KafkaAdmin admin, String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            reader.readToEnd(admin.startOffsets(admin.partitions(topic)), each);
        }
    }

    /** Assigns these partitions, and seeks each to its offset. One with no offset keeps its current position. */
    public void seek(Collection<TopicPartition> partitions, Map<TopicPartition, Long> offsets) {
        consumer.assign(partitions);
        consumer.resume(partitions);
        offsets.forEach(consumer::seek);
    }

    public ConsumerRecords<byte[], byte[]> poll() {
        try {
            return consumer.poll(POLL);
        } catch (InterruptException e) {
            throw e;
        } catch (KafkaException e) {
            throw errors.explain(e);
        }
    }

    public void readToEnd(Map<TopicPartition, Long> from, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        read(from, admin.endOffsets(from.keySet(), isolation), each);
    }

    /** Returns the record at this offset, unless it was removed or never existed. */
    public Optional<ConsumerRecord<byte[], byte[]>> fetch(TopicPartitionOffset position) {
        List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
        fetchAll(List.of(position), found::add);
        return found.stream().findFirst();
    }

    /**
     * Passes those of these records that exist to {@code each}. A seek wastes the fetch in flight, so it reads through a
     * gap that is no longer than what it has just read.
     */
    public void fetchAll(Collection<TopicPartitionOffset> positions, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        Map<TopicPartition, NavigableSet<Long>> wanted = new HashMap<>();
        positions.stream()
                .filter(record -> record.offset() >= 0)
                .forEach(record -> wanted.computeIfAbsent(record.topicPartition(), first -> new TreeSet<>())
                        .add(record.offset()));
        wanted.keySet()
                .retainAll(admin.currentPartitions(wanted.keySet().stream()
                        .map(TopicPartition::topic)
                        .distinct()
                        .toList()));
        Map<TopicPartition, Long> to =
                new HashMap<>(wanted.isEmpty() ? Map.of() : admin.endOffsets(wanted.keySet(), isolation));
        to.forEach((partition, end) ->
                requireNonNull(wanted.get(partition)).tailSet(end).clear());
        wanted.values().removeIf(Set::isEmpty);
        while (!wanted.isEmpty()) {
            Map<TopicPartition, Long> from = new HashMap<>();
            wanted.forEach((partition, offsets) -> {
                from.put(partition, offsets.first());
                to.put(partition, offsets.last() + 1);
            });
            readUntil(
                    partition -> {
                        long at = consumer.position(partition);
                        long next = requireNonNullElse(
                                requireNonNull(wanted.get(partition)).ceiling(at), at);
                        return next - at > at - from.getOrDefault(partition, at);
                    },
                    from,
                    to,
                    record -> {
                        if (requireNonNull(wanted.get(new TopicPartition(record.topic(), record.partition())))
                                .remove(record.offset())) {
                            each.accept(record);
                        }
                    });
            wanted.forEach((partition, offsets) ->
                    offsets.headSet(consumer.position(partition)).clear());
            wanted.values().removeIf(Set::isEmpty);
        }
    }

    public void read(
            Map<TopicPartition, Long> from,
            Map<TopicPartition, Long> to,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        readUntil(partition -> false, from, to, each);
    }

    /**
     * Returns the timestamp of each partition's first record in its range. A range of only markers and aborted records
     * has none.
     */
    public Map<TopicPartition, Instant> firstTimes(Map<TopicPartition, Long> from, Map<TopicPartition, Long> to) {
        Map<TopicPartition, Instant> times = new HashMap<>();
        readUntil(
                times::containsKey,
                from,
                to,
                record -> times.putIfAbsent(
                        TopicPartitionOffset.of(record).topicPartition(), Instant.ofEpochMilli(record.timestamp())));
        return times;
    }

    /**
     * Reads the ranges, but stops early in a partition once {@code enough} accepts it. Returns whether all were read to
     * the end.
     */
    public boolean readUntil(
            Predicate<TopicPartition> enough,
            Map<TopicPartition, Long> from,
            Map<TopicPartition, Long> to,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        seek(from.keySet(), from);
        Map<TopicPartition, Long> left = new HashMap<>(to);
        left.entrySet().removeIf(end -> from.getOrDefault(end.getKey(), Long.MAX_VALUE) >= end.getValue());
        consumer.pause(from.keySet().stream()
                .filter(partition -> !left.containsKey(partition))
                .toList());
        Instant deadline = Instant.now().plus(STALL_TIMEOUT);
        boolean whole = true;
        while (!left.isEmpty()) {
            ConsumerRecords<byte[], byte[]> records = poll();
            for (TopicPartition partition : records.partitions()) {
                long end = to.getOrDefault(partition, 0L);
                for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                    if (record.offset() < end) {
                        each.accept(record);
                    }
                }
            }
            dropFinished(left);
            List<TopicPartition> stoppedEarly =
                    left.keySet().stream().filter(enough).toList();
            consumer.pause(stoppedEarly);
            stoppedEarly.forEach(left::remove);
            whole &= stoppedEarly.isEmpty();
            if (!records.nextOffsets().isEmpty()) {
                deadline = Instant.now().plus(STALL_TIMEOUT);
            } else if (Instant.now().isAfter(deadline)) {
                throw errors.explain(new TimeoutException());
            }
        }
        return whole;
    }

    /** Goes by the consumer's position, not by the last record seen, as a partition may end in a transaction marker. */
    private void dropFinished(Map<TopicPartition, Long> left) {
        try {
            List<TopicPartition> finished = left.entrySet().stream()
                    .filter(end -> consumer.position(end.getKey()) >= end.getValue())
                    .map(Map.Entry::getKey)
                    .toList();
            consumer.pause(finished);
            finished.forEach(left::remove);
        } catch (TimeoutException e) {
            throw errors.explain(e);
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
