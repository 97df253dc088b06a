package notescaping.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.record.Origin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads topics without joining a group, so that looking changes nothing. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final KafkaSettings kafka;
    private final IsolationLevel isolation;
    private final KafkaConsumer<byte[], byte[]> consumer;

    public TopicReader(KafkaSettings kafka, IsolationLevel isolation) {
        this.kafka = kafka;
        this.isolation = isolation;
        Properties properties = kafka.consumer();
        properties.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.toString());
        properties.setProperty(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // Seeking and closing wait for the fetch in flight.
        properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "50");
        try {
            this.consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        } catch (KafkaException e) {
            throw kafka.diagnosis().explain(e);
        }
    }

    public static Origin originOf(ConsumerRecord<?, ?> record) {
        return new Origin(record.topic(), record.partition(), record.offset());
    }

    public static TopicPartition partitionOf(Origin origin) {
        return new TopicPartition(origin.topic(), origin.partition());
    }

    /** Hands over every committed record that the topic holds now. */
    public static void readAll(
            KafkaSettings kafka, Cluster cluster, String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (TopicReader reader = new TopicReader(kafka, IsolationLevel.READ_COMMITTED)) {
            reader.readToEnd(cluster, cluster.startOffsets(cluster.partitions(topic)), each);
        }
    }

    public void seek(Map<TopicPartition, Long> offsets) {
        consumer.assign(offsets.keySet());
        consumer.resume(offsets.keySet());
        offsets.forEach(consumer::seek);
    }

    public ConsumerRecords<byte[], byte[]> poll() {
        try {
            return consumer.poll(POLL);
        } catch (KafkaException e) {
            throw kafka.diagnosis().explain(e);
        }
    }

    public void readToEnd(
            Cluster cluster, Map<TopicPartition, Long> from, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        read(from, cluster.endOffsets(from.keySet(), isolation), each);
    }

    /** The record at this place, unless it is gone or never was. */
    Optional<ConsumerRecord<byte[], byte[]>> fetch(Cluster cluster, Origin origin) {
        TopicPartition partition = partitionOf(origin);
        List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
        if (cluster.partitions(origin.topic()).contains(partition)) {
            long end = requireNonNull(
                    cluster.endOffsets(List.of(partition), isolation).get(partition));
            read(Map.of(partition, origin.offset()), Map.of(partition, Math.min(end, origin.offset() + 1)), found::add);
        }
        return found.stream().findFirst();
    }

    private void read(
            Map<TopicPartition, Long> from,
            Map<TopicPartition, Long> to,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        seek(from);
        Map<TopicPartition, Long> left = new HashMap<>(to);
        Instant deadline = Instant.now().plus(PATIENCE);
        while (dropFinished(left)) {
            ConsumerRecords<byte[], byte[]> records = poll();
            for (TopicPartition partition : records.partitions()) {
                long end = to.getOrDefault(partition, 0L);
                records.records(partition).stream()
                        .filter(record -> record.offset() < end)
                        .forEach(each);
            }
            if (!records.nextOffsets().isEmpty()) {
                deadline = Instant.now().plus(PATIENCE);
            } else if (Instant.now().isAfter(deadline)) {
                throw kafka.diagnosis().explain(new TimeoutException());
            }
        }
    }

    /** By position, not by the last record seen: a partition may end in a transaction's marker. */
    private boolean dropFinished(Map<TopicPartition, Long> left) {
        List<TopicPartition> finished = left.entrySet().stream()
                .filter(end -> consumer.position(end.getKey()) >= end.getValue())
                .map(Map.Entry::getKey)
                .toList();
        consumer.pause(finished);
        finished.forEach(left::remove);
        return !left.isEmpty();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
