package notescaping.job.sink;

import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.errors.UnknownProducerIdException;
import org.jspecify.annotations.Nullable;

/**
 * A producer whose transaction another process can commit after a crash. Kafka's API does not allow that yet (KIP-939),
 * so this wraps the connector's internal producer, which does it by reflection. No other class uses that producer. See
 * MendingIT.
 */
final class TransactionalProducer implements AutoCloseable {
    /**
     * A producer that was idle for longer is initialized again, as Kafka drops unused ids after
     * {@code transactional.id.expiration.ms}.
     */
    private static final Duration LONGEST_IDLE = Duration.ofMinutes(10);

    /** Each of these errors means that the transaction is over, but none says whether it was committed or aborted. */
    private static final Set<Class<? extends KafkaException>> COMMIT_REFUSED_ERRORS = Set.of(
            ProducerFencedException.class,
            InvalidProducerEpochException.class,
            InvalidTxnStateException.class,
            InvalidPidMappingException.class,
            UnknownProducerIdException.class,
            TransactionAbortableException.class);

    private final String id;
    private final FlinkKafkaInternalProducer<byte[], byte[]> producer;
    private @Nullable TransactionOffsets last;
    private long lastUsed = System.nanoTime();

    TransactionalProducer(KafkaSettings kafka, String id) {
        // A transaction begins right after the last one ended, and Kafka often asks for a retry then. Retry soon.
        this(kafka.withDefault(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10).producer(), id);
    }

    private TransactionalProducer(Properties properties, String id) {
        this.id = id;
        this.producer = new FlinkKafkaInternalProducer<>(properties, id);
    }

    /** Commits a transaction from restored state, and returns whether Kafka accepted the commit. */
    static boolean commitRestored(KafkaAdmin admin, String id, long producerId, short epoch) {
        Properties properties = admin.viaLiveBrokers(admin.kafka().producer());
        // A job that is restored under at-least-once delivery may have settings that a transactional producer rejects.
        properties
                .keySet()
                .removeAll(Set.of(
                        ProducerConfig.ACKS_CONFIG,
                        ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
                        ProducerConfig.RETRIES_CONFIG,
                        ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION));
        try (TransactionalProducer resumed = new TransactionalProducer(properties, id)) {
            resumed.producer.resumeTransaction(producerId, epoch);
            resumed.producer.commitTransaction();
            return true;
        } catch (KafkaException e) {
            if (isCommitRefused(e)) {
                return false;
            }
            throw e;
        }
    }

    static boolean isCommitRefused(Throwable failure) {
        return ExceptionUtils.findThrowable(failure, cause -> COMMIT_REFUSED_ERRORS.contains(cause.getClass()))
                .isPresent();
    }

    String id() {
        return id;
    }

    /** Gets a new producer epoch from Kafka. */
    void initialize() {
        producer.setTransactionId(id);
        producer.initTransactions();
        lastUsed = System.nanoTime();
    }

    /**
     * Begins a transaction in a new epoch. If two shared one, a restored commit of the first could commit half of the
     * second. Kafka 4 raises the epoch at each commit, and older brokers need {@link #initialize}. See OtherKafkaIT.
     */
    Producer<byte[], byte[]> begin() {
        if ((last != null && last.epoch() == producer.getEpoch())
                || System.nanoTime() - lastUsed > LONGEST_IDLE.toNanos()) {
            initialize();
        }
        producer.beginTransaction();
        return producer;
    }

    /** Describes the open transaction, which must have been flushed. */
    TransactionOffsets prepare(Map<TopicPartition, TransactionOffsets.Range> ranges) {
        last = new TransactionOffsets(id, producer.getProducerId(), producer.getEpoch(), ranges);
        return last;
    }

    void commit() {
        producer.commitTransaction();
        lastUsed = System.nanoTime();
    }

    void abort() {
        producer.abortTransaction();
    }

    /** Closes the producer, and leaves any transaction open for the next attempt to finish. */
    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
