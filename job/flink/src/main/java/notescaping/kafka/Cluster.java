package notescaping.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import notescaping.record.RecordLimit;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the job and the commands ask of Kafka's admin API. Every failure is a {@link SetupException}. */
public final class Cluster implements AutoCloseable {
    /** A full-size case is about 4 MB, and several times that as indented JSON. */
    public static final int TOPIC_BYTES = 16 << 20;

    public static final int DEFAULT_PARTITIONS = 4;

    /** Just under a stock broker's limit, for when the topic's own may not be read. */
    private static final int ASSUMED_TOPIC_BYTES = 1_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    private final KafkaSettings kafka;
    private final Admin admin;

    public Cluster(KafkaSettings kafka) {
        this.kafka = kafka;
        try {
            this.admin = Admin.create(kafka.admin());
        } catch (KafkaException e) {
            throw kafka.diagnosis().explain(e);
        }
    }

    /** The topic's partitions; none if it does not exist. */
    private List<TopicPartition> describe(String topic) {
        return unless(
                        UnknownTopicOrPartitionException.class,
                        admin.describeTopics(List.of(topic)).allTopicNames())
                .stream()
                .flatMap(topics -> requireNonNull(topics.get(topic)).partitions().stream())
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
    }

    /** The partitions of a topic that must exist. */
    public List<TopicPartition> partitions(String topic) {
        List<TopicPartition> partitions = describe(topic);
        if (partitions.isEmpty()) {
            throw new SetupException("the topic '" + topic + "' does not exist at " + kafka.bootstrapServers()
                    + "; create it with 'escape topics', or name another with "
                    + KafkaSettings.TOPIC_OPTIONS.get(Math.max(0, kafka.topics().indexOf(topic))));
        }
        return partitions;
    }

    /** Fails, with the fix, if the topic does not exist. */
    public void require(String topic) {
        partitions(topic);
    }

    /** The partitions of several topics that must exist. */
    public List<TopicPartition> partitions(List<String> topics) {
        return topics.stream().flatMap(topic -> partitions(topic).stream()).toList();
    }

    /** Creates those of the topics that are missing, and returns them. With no replication factor, the broker picks. */
    public List<String> createMissing(List<String> topics, int partitions, Optional<Short> replicationFactor) {
        List<String> missing =
                topics.stream().filter(topic -> describe(topic).isEmpty()).toList();
        Map<String, String> config = Map.of(
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                Integer.toString(TOPIC_BYTES),
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE);
        List<NewTopic> wanted = missing.stream()
                .map(topic -> new NewTopic(topic, Optional.of(partitions), replicationFactor).configs(config))
                .toList();
        admin.createTopics(wanted).values().values().forEach(created -> unless(TopicExistsException.class, created));
        // Brokers hear of a new topic a moment after the controller has made it.
        Patience.until(
                Duration.ofSeconds(30),
                () -> missing.stream().noneMatch(topic -> describe(topic).isEmpty()));
        // And they list a partition before they serve it. A producer refused in between can get stuck out of sequence.
        startOffsets(partitions(missing));
        return missing;
    }

    /** The settings of a topic that must exist. Its limit on records is its own or the producer's, whichever is less. */
    public TopicSettings settings(String topic) {
        require(topic);
        Optional<Config> config = config(ConfigResource.Type.TOPIC, topic);
        if (config.isEmpty()) {
            LOG.warn("May not read the settings of {}; taking its limit to be {} bytes", topic, ASSUMED_TOPIC_BYTES);
        }
        int bytes = value(config, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
                .map(Integer::parseInt)
                .orElse(ASSUMED_TOPIC_BYTES);
        boolean compressed = !kafka.properties()
                        .getOrDefault(ProducerConfig.COMPRESSION_TYPE_CONFIG, "none")
                        .equals("none")
                || !value(config, TopicConfig.COMPRESSION_TYPE_CONFIG)
                        .orElse("producer")
                        .matches("producer|uncompressed");
        // Compression makes random bytes a little larger.
        RecordLimit limit =
                new RecordLimit(Math.min(compressed ? bytes - bytes / 64 - 64 : bytes, kafka.producerLimit()));
        String policy = value(config, TopicConfig.CLEANUP_POLICY_CONFIG).orElse("");
        return new TopicSettings(topic, limit, policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT));
    }

    /** The longest transaction timeout that the brokers allow, if they will tell. */
    public Optional<Integer> longestTransactionMillis() {
        return kafka.diagnosis().await(admin.describeCluster().nodes()).stream()
                .findFirst()
                .flatMap(node ->
                        value(config(ConfigResource.Type.BROKER, node.idString()), "transaction.max.timeout.ms"))
                .map(Integer::parseInt);
    }

    /** Read committed, a partition ends where its first open transaction begins. */
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions, IsolationLevel isolation) {
        return offsets(partitions, OffsetSpec.latest(), isolation);
    }

    public Map<TopicPartition, Long> startOffsets(Collection<TopicPartition> partitions) {
        return offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    }

    private Map<TopicPartition, Long> offsets(
            Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> query = new HashMap<>();
        partitions.forEach(partition -> query.put(partition, spec));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        kafka.diagnosis()
                .await(admin.listOffsets(query, new ListOffsetsOptions(isolation))
                        .all())
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    /** How far the job's group has committed, for the partitions where it has. */
    public Map<TopicPartition, Long> groupOffsets() {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        kafka.diagnosis()
                .await(admin.listConsumerGroupOffsets(kafka.groupId()).partitionsToOffsetAndMetadata())
                .forEach((partition, committed) -> offsets.put(partition, committed == null ? 0 : committed.offset()));
        return offsets;
    }

    public void commitGroupOffsets(Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, OffsetAndMetadata> commit = new HashMap<>();
        offsets.forEach((partition, offset) -> commit.put(partition, new OffsetAndMetadata(offset)));
        kafka.diagnosis()
                .await(admin.alterConsumerGroupOffsets(kafka.groupId(), commit).all());
    }

    /** Hosted Kafka services refuse to describe a broker in many ways, and the job can do without. */
    private Optional<Config> config(ConfigResource.Type type, String name) {
        ConfigResource resource = new ConfigResource(type, name);
        Class<? extends ApiException> refusal =
                type == ConfigResource.Type.BROKER ? ApiException.class : AuthorizationException.class;
        return unless(refusal, admin.describeConfigs(List.of(resource)).all()).map(configs -> configs.get(resource));
    }

    private static Optional<String> value(Optional<Config> config, String name) {
        return config.map(entries -> entries.get(name)).map(ConfigEntry::value);
    }

    /** The future's value, or nothing if it fails in the one way that is expected. */
    private <T> Optional<T> unless(Class<? extends ApiException> expected, KafkaFuture<T> future) {
        return Optional.ofNullable(kafka.diagnosis()
                .await(future.toCompletionStage()
                        .toCompletableFuture()
                        .exceptionallyCompose(failure ->
                                ExceptionUtils.findThrowable(failure, expected).isPresent()
                                        ? CompletableFuture.completedFuture(null)
                                        : CompletableFuture.failedFuture(failure))));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
