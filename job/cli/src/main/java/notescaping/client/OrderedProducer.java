package notescaping.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import notescaping.kafka.BoundedSender;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.TopicSettings;
import notescaping.setup.SetupException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes to one topic, and runs each record's callback, in the order sent, once Kafka has acknowledged it. */
public final class OrderedProducer implements AutoCloseable {
    private final KafkaSettings kafka;
    private final String topic;
    private final Producer<byte[], byte[]> producer;
    private final BoundedSender sender = new BoundedSender();
    private final Deque<Sent> unconfirmed = new ArrayDeque<>();
    private boolean transactional;

    private record Sent(Future<RecordMetadata> future, Consumer<RecordMetadata> onAcknowledged) {}

    /** {@code overrides} take precedence over the user's properties. */
    public OrderedProducer(KafkaAdmin admin, TopicSettings topic, Map<String, Object> overrides) {
        this.kafka = admin.kafka();
        this.topic = topic.topic();
        Properties properties = admin.viaLiveBrokers(
                kafka.withBatchesUpTo(topic.limit().bytes()).producer());
        properties.putAll(overrides);
        try {
            this.producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
        } catch (KafkaException e) {
            throw kafka.errors().explain(e);
        }
    }

    public void send(
            @Nullable Integer partition,
            byte @Nullable [] key,
            byte @Nullable [] value,
            List<Header> headers,
            Consumer<RecordMetadata> onAcknowledged) {
        Future<RecordMetadata> future =
                sender.send(producer, new ProducerRecord<>(topic, partition, key, value, headers), (at, failure) -> {});
        unconfirmed.add(new Sent(future, onAcknowledged));
        // A send that is done at once has failed, perhaps after a long wait. Stop now, or every later record would wait
        // too.
        boolean failed = future.isDone();
        while (!unconfirmed.isEmpty()
                && (failed || unconfirmed.getFirst().future().isDone())) {
            confirmFirst();
        }
    }

    /** Waits until Kafka has acknowledged every record. */
    public void finish() {
        while (!unconfirmed.isEmpty()) {
            confirmFirst();
        }
    }

    /**
     * Sends records in a transaction, which is committed only if {@code sends} returns true. It needs the override
     * transactional.id.
     */
    boolean inTransaction(BooleanSupplier sends) {
        if (!transactional) {
            producer.initTransactions();
            transactional = true;
        }
        producer.beginTransaction();
        boolean keep = sends.getAsBoolean();
        if (keep) {
            producer.commitTransaction();
        } else {
            producer.abortTransaction();
        }
        return keep;
    }

    private void confirmFirst() {
        Sent first = unconfirmed.removeFirst();
        first.onAcknowledged().accept(kafka.errors().await(first.future()));
    }

    /** Returns the failure of a command that has already sent some records, with how far it got. */
    public static SetupException stopped(RuntimeException failure, String howFar) {
        return new SetupException(
                (failure instanceof InterruptException ? "interrupted" : failure.getMessage()) + ". " + howFar);
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
