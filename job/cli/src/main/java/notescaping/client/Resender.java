package notescaping.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.SetupException;
import notescaping.kafka.TopicReader;
import notescaping.record.EscapeHeaders;
import notescaping.record.Origin;
import notescaping.record.RecordLimit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.record.SimpleRecord;

/**
 * Sends records to the cases topic again. Each copy goes to its original's partition and names the original in a
 * header, so the topic itself shows what has been resent. A dry run makes the same decisions, but sends nothing.
 */
public final class Resender implements AutoCloseable {
    /**
     * The producer checks a record's size before compressing it, so lift its limit. {@link #resend} checks the
     * compressed size.
     */
    private static final Map<String, Object> SQUEEZING = Map.of(
            ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd",
            ProducerConfig.MAX_REQUEST_SIZE_CONFIG, KafkaSettings.LARGEST_RECORD,
            ProducerConfig.BUFFER_MEMORY_CONFIG, KafkaSettings.LARGEST_RECORD);

    private final KafkaAdmin cluster;
    private final String topic;
    private final int partitions;
    private final RecordLimit limit;
    private final boolean dryRun;
    private final Map<Boolean, Publisher> bySqueezing = new HashMap<>();
    private long begun;
    private long sent;

    public Resender(KafkaAdmin cluster, boolean dryRun) {
        this.cluster = cluster;
        this.topic = cluster.kafka().casesTopic();
        this.partitions = cluster.partitions(topic).size();
        this.limit = cluster.settings(topic).limit();
        this.dryRun = dryRun;
    }

    /** The longest headers that a copy can add to its original. */
    static List<Header> largestAdded(String topic) {
        return List.of(
                EscapeHeaders.of(EscapeHeaders.COPY_OF, new Origin(topic, Integer.MAX_VALUE, Long.MAX_VALUE)),
                EscapeHeaders.of(EscapeHeaders.REPLAYS, Integer.MAX_VALUE));
    }

    /** The records that have a copy at or after these offsets. */
    public static Set<Origin> copied(KafkaAdmin cluster, Map<TopicPartition, Long> from) {
        Set<Origin> copied = new HashSet<>();
        // Copies are not transactional, and another producer's open transaction must not hide them.
        try (TopicReader reader = new TopicReader(cluster, IsolationLevel.READ_UNCOMMITTED)) {
            reader.readToEnd(from, record -> Origin.copiedIn(record.headers()).ifPresent(copied::add));
        }
        return copied;
    }

    /**
     * Runs the work, waits until Kafka has every copy, and returns their number. A failure's message also gives the
     * number.
     */
    public long sendAll(Runnable work) {
        try {
            work.run();
            bySqueezing.values().forEach(Publisher::finish);
            return sent;
        } catch (SetupException | KafkaException e) {
            throw Publisher.stopped(
                    e,
                    sent + " were sent again, and " + (begun - sent)
                            + " more may have been; the same command sends the rest");
        }
    }

    /**
     * Sends a copy of the record whose position was {@code original}.
     *
     * @param replays the replay count to put on the copy, if this is a replay
     * @param landed runs once Kafka has acknowledged the copy
     * @return why the record can't be sent, if it can't
     */
    public Optional<String> resend(
            ConsumerRecord<byte[], byte[]> record, Origin original, OptionalInt replays, Runnable landed) {
        if (!original.topic().equals(topic)) {
            return Optional.of(original + " is not in " + topic + "; name its topic with --cases-topic");
        }
        if (original.partition() < 0 || original.partition() >= partitions) {
            return Optional.of(original + " is from a partition that " + topic + " no longer has");
        }
        List<Header> headers = new ArrayList<>(List.of(record.headers().toArray()));
        headers.removeIf(header -> EscapeHeaders.describesFailure(header)
                || header.key().equals(EscapeHeaders.COPY_OF)
                || (replays.isPresent() && header.key().equals(EscapeHeaders.REPLAYS)));
        headers.add(EscapeHeaders.of(EscapeHeaders.COPY_OF, original));
        replays.ifPresent(count -> headers.add(EscapeHeaders.of(EscapeHeaders.REPLAYS, count)));
        // The original may have fitted only compressed, or only without the added headers.
        boolean squeeze = !limit.fits(record.key(), record.value(), headers);
        if (squeeze && squeezedSize(record, headers) > limit.bytes()) {
            return Optional.of(original + " is past the " + limit.bytes() + " bytes that " + topic
                    + " takes, even compressed; raise its max.message.bytes, or max.request.size");
        }
        begun++;
        Runnable counted = () -> {
            sent++;
            landed.run();
        };
        if (dryRun) {
            counted.run();
        } else {
            publisher(squeeze).send(original.partition(), record.key(), record.value(), headers, at -> counted.run());
        }
        return Optional.empty();
    }

    private static int squeezedSize(ConsumerRecord<byte[], byte[]> record, List<Header> headers) {
        SimpleRecord copy = new SimpleRecord(
                System.currentTimeMillis(), record.key(), record.value(), headers.toArray(Header[]::new));
        return MemoryRecords.withRecords(Compression.zstd().build(), copy).sizeInBytes();
    }

    /**
     * Returns the producer with or without compression. The other is flushed first, so that the copies stay in order.
     */
    private Publisher publisher(boolean squeezing) {
        Optional.ofNullable(bySqueezing.get(!squeezing)).ifPresent(Publisher::finish);
        return bySqueezing.computeIfAbsent(
                squeezing, unused -> new Publisher(cluster, limit, squeezing ? SQUEEZING : Map.of()));
    }

    @Override
    public void close() {
        bySqueezing.values().forEach(Publisher::close);
    }
}
