package notescaping.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import notescaping.registry.RegistrySettings;
import notescaping.setup.SetupException;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Kafka's address, the topics, and the properties for each kind of client. The user's properties override the defaults.
 */
public record KafkaSettings(
        Map<String, String> properties, String casesTopic, String resultsTopic, String deadLettersTopic, String groupId)
        implements Serializable {

    /** The flags that name the {@link #topics}, in their order. */
    public static final List<String> TOPIC_OPTIONS =
            List.of("--cases-topic", "--results-topic", "--dead-letters-topic");

    /** The largest document with its key and headers. The producer allocates only as much of this as it uses. */
    public static final int LARGEST_RECORD = Limits.DOCUMENT_BYTES + (1 << 20);

    /** Kafka's default of 16 KiB loses most of the throughput on small cases. */
    private static final int BATCH_BYTES = 256 << 10;

    private static final int LONG_LINGER_MILLIS = 100;
    private static final int REQUEST_MILLIS = 2000;
    private static final int STOCK_REQUEST_MILLIS = 30_000;
    private static final String API_TIMEOUT = CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG;

    /** How a group's transactional ids begin. The colon keeps "escape" from matching "escape-2"; any other is encoded. */
    public static String transactionalIdPrefix(String groupId) {
        return URLEncoder.encode(groupId, UTF_8) + ":outcomes";
    }

    /** For a command that resends a changelog's records. It has one producer with compression, and one without. */
    public String resendTransactionalId(boolean compressed) {
        return URLEncoder.encode(groupId, UTF_8) + (compressed ? ":resend-compressed" : ":resend");
    }

    public String bootstrapServers() {
        return requireNonNull(properties.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG));
    }

    public KafkaErrors errors() {
        return new KafkaErrors(bootstrapServers());
    }

    public List<String> outputTopics() {
        return List.of(resultsTopic, deadLettersTopic);
    }

    public List<String> topics() {
        return List.of(casesTopic, resultsTopic, deadLettersTopic);
    }

    /** Returns these settings with a property added, unless the user has set it. */
    public KafkaSettings withDefault(String name, Object value) {
        Map<String, String> more = new HashMap<>(properties);
        more.putIfAbsent(name, value.toString());
        return with(more);
    }

    public KafkaSettings with(Map<String, String> others) {
        return new KafkaSettings(Map.copyOf(others), casesTopic, resultsTopic, deadLettersTopic, groupId);
    }

    /**
     * For a producer whose records are not visible before a flush anyway. Fuller batches save it and the broker work.
     */
    public KafkaSettings withLongLinger() {
        // Kafka requires the delivery timeout to cover the linger and one request.
        long spare = (long) number(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE)
                - number(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, STOCK_REQUEST_MILLIS);
        return withDefault(ProducerConfig.LINGER_MS_CONFIG, Math.max(0, Math.min(LONG_LINGER_MILLIS, spare)));
    }

    /** Caps the batch size at the topic's limit. A larger batch would be refused, split and sent again. */
    public KafkaSettings withBatchesUpTo(int bytes) {
        return withDefault(ProducerConfig.BATCH_SIZE_CONFIG, Math.min(bytes, BATCH_BYTES));
    }

    /**
     * The admin client's properties. Its timeouts are short, so that {@link RetryingAdmin} soon moves on from a stalled
     * broker.
     */
    public Properties admin() {
        int share = Math.min(REQUEST_MILLIS, number(API_TIMEOUT, Integer.MAX_VALUE) / 3);
        int request = number(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, share);
        Properties admin = over(Map.of(
                CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, request,
                // The client tries no other broker while it is connecting to one, and doubles this timeout at each
                // failure.
                CommonClientConfigs.SOCKET_CONNECTION_SETUP_TIMEOUT_MS_CONFIG, request));
        long oneTry = Math.max(request, Math.min(3L * request, number(API_TIMEOUT, Integer.MAX_VALUE)));
        admin.setProperty(API_TIMEOUT, Long.toString(oneTry));
        return admin;
    }

    /**
     * How long to keep retrying: briefly if Kafka has never responded, as the address may be wrong, and otherwise long
     * enough for a leader election.
     */
    Duration retryTimeout(boolean hasResponded) {
        return Duration.ofMillis(number(API_TIMEOUT, hasResponded ? 40_000 : 10_000));
    }

    public Properties consumer() {
        Properties consumer = over(Map.of(
                ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG,
                ByteArrayDeserializer.class.getName(),
                ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG,
                ByteArrayDeserializer.class.getName(),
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
        // No consumer here joins a group, and BoundedConsumer knows only the classic one.
        consumer.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        consumer.remove(ConsumerConfig.GROUP_REMOTE_ASSIGNOR_CONFIG);
        return consumer;
    }

    public Properties producer() {
        return over(Map.of(
                ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG,
                ByteArraySerializer.class.getName(),
                ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG,
                ByteArraySerializer.class.getName(),
                ProducerConfig.BATCH_SIZE_CONFIG,
                BATCH_BYTES,
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                LARGEST_RECORD,
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                LARGEST_RECORD,
                ProducerConfig.SEND_BUFFER_CONFIG,
                -1));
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

    private Properties over(Map<String, Object> defaults) {
        Properties all = new Properties();
        defaults.forEach((name, value) -> all.setProperty(name, value.toString()));
        if (number(API_TIMEOUT, Integer.MAX_VALUE) < STOCK_REQUEST_MILLIS) {
            // Kafka requires the API timeout to be at least the request timeout.
            all.putIfAbsent(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, Integer.toString(number(API_TIMEOUT, 0)));
        }
        all.putAll(properties);
        all.keySet().removeIf(name -> RegistrySettings.isProperty(name.toString()));
        return all;
    }

    /** Leaves out the properties, which hold secrets. */
    @Override
    public String toString() {
        return "Kafka at " + bootstrapServers() + ", group " + groupId + ", topics " + topics();
    }
}
