package notescaping.client;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Future;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.SetupException;
import notescaping.record.EscapeHeaders;
import notescaping.record.Origin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/**
 * Sends records to the cases topic again. Each copy goes to its original's partition and names it in a header, so the
 * topic itself tells what has been sent before.
 */
public final class Resender implements AutoCloseable {
    private final KafkaSettings kafka;
    private final Cluster cluster;
    private final List<TopicPartition> partitions;
    private final Set<String> resent = new HashSet<>();
    private final Deque<Future<RecordMetadata>> unconfirmed = new ArrayDeque<>();
    private final Publisher publisher;

    public Resender(KafkaSettings kafka, Cluster cluster, Collection<Origin> originals) {
        this.kafka = kafka;
        this.cluster = cluster;
        this.partitions = cluster.partitions(kafka.casesTopic());
        Map<TopicPartition, Long> from = new HashMap<>();
        originals.forEach(origin -> from.merge(TopicReader.partitionOf(origin), origin.offset(), Math::min));
        from.keySet().retainAll(partitions);
        // Copies are in no transaction, and someone's open one must not hide them.
        try (TopicReader reader = new TopicReader(kafka, IsolationLevel.READ_UNCOMMITTED)) {
            reader.readToEnd(
                    cluster,
                    from,
                    record -> EscapeHeaders.text(record.headers(), EscapeHeaders.COPY_OF)
                            .ifPresent(resent::add));
        }
        this.publisher = new Publisher(kafka, cluster);
    }

    public boolean wasResent(Origin original) {
        return resent.contains(original.toString());
    }

    /**
     * Sends a copy of the record that stood at {@code original}.
     *
     * @param replays the count to put on the copy, if this is a replay
     * @return why the record can't be sent, if it can't
     */
    public Optional<String> resend(ConsumerRecord<byte[], byte[]> record, Origin original, OptionalInt replays) {
        if (!partitions.contains(TopicReader.partitionOf(original))) {
            return Optional.of(original + " is not in " + kafka.casesTopic() + "; name its topic with --cases-topic");
        }
        List<Header> headers = new ArrayList<>(List.of(record.headers().toArray()));
        headers.removeIf(header -> EscapeHeaders.describesFailure(header)
                || header.key().equals(EscapeHeaders.COPY_OF)
                || (replays.isPresent() && header.key().equals(EscapeHeaders.REPLAYS)));
        headers.add(EscapeHeaders.of(EscapeHeaders.COPY_OF, original));
        replays.ifPresent(count -> headers.add(EscapeHeaders.of(EscapeHeaders.REPLAYS, count)));
        if (!publisher.fits(record.key(), record.value(), headers)) {
            return resendCompressed(record, original, headers);
        }
        unconfirmed.add(publisher.send(original.partition(), record.key(), record.value(), headers));
        while (!unconfirmed.isEmpty() && unconfirmed.getFirst().isDone()) {
            publisher.landed(unconfirmed.removeFirst());
        }
        return Optional.empty();
    }

    /** The original fitted only compressed, or only without the added headers. */
    private Optional<String> resendCompressed(
            ConsumerRecord<byte[], byte[]> record, Origin original, List<Header> headers) {
        finish();
        try (Publisher compressing =
                new Publisher(kafka.withDefault(ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd"), cluster)) {
            compressing.landed(compressing.send(original.partition(), record.key(), record.value(), headers));
            return Optional.empty();
        } catch (SetupException refused) {
            return Optional.of(original + " is too large for " + kafka.casesTopic() + " as it is, and compressed: "
                    + refused.getMessage());
        }
    }

    /** Waits until Kafka has every copy. */
    public void finish() {
        while (!unconfirmed.isEmpty()) {
            publisher.landed(unconfirmed.removeFirst());
        }
    }

    @Override
    public void close() {
        publisher.close();
    }
}
