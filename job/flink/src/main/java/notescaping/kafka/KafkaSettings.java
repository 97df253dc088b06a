package notescaping.kafka;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import notescaping.solver.Limits;
import org.apache.flink.annotation.Internal;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;

/** Where Kafka and the topics are, and the properties for each kind of client. The user's properties win. */
@Internal
public record KafkaSettings(
        Map<String, String> properties, String casesTopic, String resultsTopic, String deadLettersTopic, String groupId)
        implements Serializable {

    /** Room for the largest document with its key and headers. Only what is used gets allocated. */
    private static final int LARGEST_RECORD = Limits.DOCUMENT_BYTES + (1 << 20);

    /** Kafka's 16 KiB batches cost most of the throughput of small cases. */
    private static final int BATCH_BYTES = 256 << 10;

    public String bootstrapServers() {
        return requireNonNull(properties.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG));
    }

    public List<String> outputTopics() {
        return List.of(resultsTopic, deadLettersTopic);
    }

    public List<String> topics() {
        return List.of(casesTopic, resultsTopic, deadLettersTopic);
    }

    /** These settings with one more property, unless the user gave it. */
    public KafkaSettings withDefault(String name, Object value) {
        Map<String, String> more = new HashMap<>(properties);
        more.putIfAbsent(name, value.toString());
        return new KafkaSettings(Map.copyOf(more), casesTopic, resultsTopic, deadLettersTopic, groupId);
    }

    /** A batch larger than its topic's limit would be refused, split and sent again. */
    public KafkaSettings withBatchesUpTo(int bytes) {
        return withDefault(ProducerConfig.BATCH_SIZE_CONFIG, Math.min(bytes, BATCH_BYTES));
    }

    public Properties admin() {
        // Kafka's own minute is long to stare at a wrong address.
        int patience = Math.max(10_000, number(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, 0));
        return over(Map.of(
                CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG,
                patience,
                CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG,
                patience));
    }

    public Properties consumer() {
        return over(Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                false,
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                2000,
                ConsumerConfig.RECEIVE_BUFFER_CONFIG,
                -1));
    }

    public Properties producer() {
        return over(Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG, BATCH_BYTES,
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG, LARGEST_RECORD,
                ProducerConfig.BUFFER_MEMORY_CONFIG, LARGEST_RECORD,
                ProducerConfig.SEND_BUFFER_CONFIG, -1));
    }

    /** The largest record that the producer itself takes, whatever the topic would. */
    int producerLimit() {
        return Math.min(
                number(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, LARGEST_RECORD),
                number(ProducerConfig.BUFFER_MEMORY_CONFIG, LARGEST_RECORD));
    }

    public int number(String name, int otherwise) {
        String value = properties.get(name);
        try {
            return value == null ? otherwise : (int) Math.min(Integer.MAX_VALUE, Long.parseLong(value.strip()));
        } catch (NumberFormatException e) {
            throw new SetupException("the Kafka property " + name + " must be a whole number, not '" + value + "'");
        }
    }

    /** Waits for Kafka's answer, and throws what {@link #explain} makes of a failure. */
    public <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw explain(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** What went wrong with Kafka, and what to do about it. */
    public SetupException explain(Throwable failure) {
        Throwable cause = failure;
        while (!(cause instanceof ApiException) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        String kafka = "Kafka at " + bootstrapServers();
        boolean unknownHost = cause instanceof ConfigException
                && String.valueOf(cause.getMessage()).startsWith("No resolvable");
        if (cause instanceof TimeoutException || unknownHost) {
            return new SetupException(
                    kafka + " is out of reach; check that it runs, --bootstrap-servers,"
                            + " and the security settings in --kafka-config",
                    true);
        }
        if (cause instanceof AuthenticationException) {
            return new SetupException(kafka + " and this client did not accept each other (" + cause.getMessage()
                    + "); check the credentials and the trust store in --kafka-config");
        }
        if (cause instanceof AuthorizationException) {
            return new SetupException(
                    kafka + " denied access (" + cause.getMessage() + "); grant the ACLs that docs/security.md lists");
        }
        return new SetupException("can't use " + kafka + ": " + cause.getClass().getSimpleName() + ": "
                + cause.getMessage() + "; check --bootstrap-servers, --kafka-config and -X");
    }

    private Properties over(Map<String, Object> defaults) {
        Properties all = new Properties();
        defaults.forEach((name, value) -> all.setProperty(name, value.toString()));
        all.putAll(properties);
        return all;
    }

    /** Leaves out the properties, which hold secrets. */
    @Override
    public String toString() {
        return "Kafka at " + bootstrapServers() + ", group " + groupId + ", topics " + topics();
    }
}
