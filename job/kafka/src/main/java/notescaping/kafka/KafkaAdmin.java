package notescaping.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import notescaping.setup.SetupException;
import notescaping.solver.document.ReadOptions;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** The calls that the job and the commands make to Kafka's admin API. Every failure is a {@link SetupException}. */
public final class KafkaAdmin implements AutoCloseable {
    /** How many producers are fenced at once: few enough to finish within one request timeout. */
    private static final int FENCED_AT_ONCE = 16;

    public static final int DEFAULT_PARTITIONS = 4;

    private final KafkaSettings kafka;
    private final RetryingAdmin admin;

    public KafkaAdmin(KafkaSettings kafka) {
        this.kafka = kafka;
        this.admin = new RetryingAdmin(kafka);
    }

    public KafkaSettings kafka() {
        return kafka;
    }

    /**
     * Sets the bootstrap servers to the brokers that are in the cluster now, so that a new client avoids a stalled one.
     */
    public Properties viaLiveBrokers(Properties properties) {
        String live = admin.call(client -> client.describeCluster().nodes()).stream()
                .map(node -> Utils.formatAddress(node.host(), node.port()))
                .collect(joining(","));
        if (!live.isEmpty()) {
            properties.setProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, live);
        }
        return properties;
    }

    /** Whether any broker responds, without retrying. */
    public boolean isReachable() {
        return admin.call(client -> client.describeCluster().nodes(), TimeoutException.class::isInstance)
                .isPresent();
    }

    /** Returns empty if the topic does not exist. */
    public Optional<TopicDescription> describe(String topic) {
        return admin.call(
                        client -> client.describeTopics(List.of(topic)).allTopicNames(),
                        UnknownTopicOrPartitionException.class::isInstance)
                .map(topics -> topics.get(topic));
    }

    /** Like {@link #describe}, but retries for a few seconds, as a broker may not yet know of a new topic. */
    public Optional<TopicDescription> find(String topic) {
        AtomicReference<Optional<TopicDescription>> found = new AtomicReference<>();
        Poller.until(Duration.ofSeconds(3), () -> {
            found.set(describe(topic));
            return requireNonNull(found.get()).isPresent();
        });
        return requireNonNull(found.get());
    }

    public TopicIds topicIds() {
        Optional<TopicDescription> cases = describe(kafka.casesTopic());
        List<String> outputs = kafka.outputTopics().stream()
                .flatMap(topic -> describe(topic).stream())
                .map(topic -> topic.topicId() + "/" + topic.partitions().size())
                .toList();
        return new TopicIds(
                admin.call(client -> client.describeCluster().clusterId(), failure -> false)
                        .orElse(""),
                cases.map(topic -> topic.topicId().toString()).orElse(""),
                cases.map(topic -> topic.partitions().size()).orElse(0),
                outputs.size() < kafka.outputTopics().size() ? "" : String.join(",", outputs));
    }

    /** Throws, naming the fix, if the topic does not exist. */
    public TopicDescription require(String topic) {
        return find(topic)
                .orElseThrow(() ->
                        new SetupException("the topic '" + topic + "' does not exist at " + kafka.bootstrapServers()
                                + "; create it with 'escape topics', or name another with "
                                + KafkaSettings.TOPIC_OPTIONS.get(
                                        Math.max(0, kafka.topics().indexOf(topic)))));
    }

    /** The partitions of a topic that must exist. */
    public List<TopicPartition> partitions(String topic) {
        return partitionsOf(require(topic));
    }

    public List<TopicPartition> partitions(List<String> topics) {
        return topics.stream().flatMap(topic -> partitions(topic).stream()).toList();
    }

    /** The partitions of those of the topics that exist. */
    public List<TopicPartition> existingPartitions(Collection<String> topics) {
        return topics.stream()
                .flatMap(topic -> find(topic).stream())
                .flatMap(topic -> partitionsOf(topic).stream())
                .toList();
    }

    /** The same, without waiting for a topic that may be new. The output topics do not exist until the job first starts. */
    public List<TopicPartition> currentPartitions(Collection<String> topics) {
        return topics.stream()
                .flatMap(topic -> describe(topic).stream())
                .flatMap(topic -> partitionsOf(topic).stream())
                .toList();
    }

    public static List<TopicPartition> partitionsOf(TopicDescription topic) {
        return topic.partitions().stream()
                .map(partition -> new TopicPartition(topic.name(), partition.partition()))
                .toList();
    }

    /**
     * Creates the topics that are missing, and returns their names. With no replication factor, the broker's default
     * applies.
     */
    public List<String> createMissing(
            List<String> topics, int partitions, Optional<Short> replicationFactor, boolean changelog) {
        List<String> missing =
                topics.stream().filter(topic -> describe(topic).isEmpty()).toList();
        missing.forEach(new TopicCreator(
                admin, partitions, replicationFactor, changelog ? Set.of(kafka.resultsTopic()) : Set.of())::create);
        awaitLeaders(missing);
        return missing;
    }

    public void create(NewTopic topic) {
        admin.call(client -> client.createTopics(List.of(topic)).all(), TopicExistsException.class::isInstance);
        awaitLeaders(List.of(topic.name()));
    }

    private void awaitLeaders(List<String> missing) {
        // Brokers learn of a new topic a moment after the controller creates it.
        Poller.until(
                Duration.ofSeconds(30),
                () -> missing.stream().allMatch(topic -> describe(topic).isPresent()));
        // Wait until each leader serves its partition. A producer whose first batch is refused can get stuck out of
        // sequence (KAFKA-15591). That is a race, and no test forces it.
        startOffsets(partitions(missing));
    }

    /**
     * Returns the settings of a topic that must exist. The record limit is the lesser of the topic's and the
     * producer's.
     */
    public TopicSettings settings(String topic) {
        require(topic);
        return TopicSettings.of(topic, config(ConfigResource.Type.TOPIC, topic), kafka);
    }

    /** Makes a topic compacted if nothing was ever written to it, so that nothing can be lost. Returns whether it did. */
    boolean compactIfUnused(String topic) {
        return !wasWritten(topic) && TopicCreator.compact(admin, topic);
    }

    public boolean wasWritten(String topic) {
        return endOffsets(existingPartitions(List.of(topic)), IsolationLevel.READ_UNCOMMITTED).values().stream()
                .anyMatch(end -> end > 0);
    }

    /**
     * Whether the cases topic is a changelog, for a command that has no flag to say so: the group's job has run with
     * --changelog, or the results topic is compacted. What this client may not see counts as no.
     */
    public boolean isChangelog() {
        return ranAsChangelog().orElse(false)
                || setting(kafka.resultsTopic(), TopicConfig.CLEANUP_POLICY_CONFIG)
                        .orElse("")
                        .contains(TopicConfig.CLEANUP_POLICY_COMPACT);
    }

    /** Whether the group's last job had --changelog; empty if this client sees no offsets of the group. */
    public Optional<Boolean> ranAsChangelog() {
        return jobsReading().map(ReadOptions::changelog);
    }

    /** How the group's last job read documents; empty if this client sees no offsets of the group. */
    public Optional<ReadOptions> jobsReading() {
        return admin
                .call(
                        client ->
                                client.listConsumerGroupOffsets(kafka.groupId()).partitionsToOffsetAndMetadata(),
                        AuthorizationException.class::isInstance)
                .stream()
                .flatMap(offsets -> offsets.values().stream().filter(Objects::nonNull))
                .map(offset -> CommittedOffset.of(offset).run())
                .max(Comparator.comparingLong(CommittedOffset.Run::commitTime))
                .map(CommittedOffset.Run::reading);
    }

    /** One setting of a topic; empty if there is no such topic, or this client may not read it. */
    Optional<String> setting(String topic, String name) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return TopicSettings.value(
                admin.call(
                        client -> client.describeConfigs(List.of(resource))
                                .values()
                                .get(resource),
                        failure -> failure instanceof UnknownTopicOrPartitionException
                                || !(failure instanceof RetriableException)),
                name);
    }

    /** The longest transaction timeout that the brokers allow. */
    public Optional<Integer> longestTransactionMillis() {
        return admin.call(client -> client.describeCluster().nodes()).stream()
                .findFirst()
                .flatMap(node -> TopicSettings.value(
                        config(ConfigResource.Type.BROKER, node.idString()), "transaction.max.timeout.ms"))
                .map(Integer::parseInt);
    }

    /**
     * Returns empty on any lasting error, because hosted services refuse DescribeConfigs in many ways. See
     * HostedKafkaIT.
     */
    private Optional<Config> config(ConfigResource.Type type, String name) {
        ConfigResource resource = new ConfigResource(type, name);
        return admin.call(
                        client -> client.describeConfigs(List.of(resource)).all(),
                        failure -> !(failure instanceof RetriableException))
                .map(configs -> configs.get(resource));
    }

    /**
     * Under READ_COMMITTED, these are the last stable offsets: where each partition's first open transaction begins.
     */
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions, IsolationLevel isolation) {
        return offsets(partitions, OffsetSpec.latest(), isolation);
    }

    public Map<TopicPartition, Long> startOffsets(Collection<TopicPartition> partitions) {
        return offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    }

    /** Returns the offset of each partition's first record at or after this time; else the partition's end. */
    public Map<TopicPartition, Long> offsetsAt(Collection<TopicPartition> partitions, long millis) {
        Map<TopicPartition, Long> found = endOffsets(partitions, IsolationLevel.READ_UNCOMMITTED);
        offsets(partitions, OffsetSpec.forTimestamp(Math.max(0, millis)), IsolationLevel.READ_UNCOMMITTED)
                .forEach(
                        (partition, offset) -> found.merge(partition, offset, (end, first) -> first < 0 ? end : first));
        return found;
    }

    private Map<TopicPartition, Long> offsets(
            Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> query = new HashMap<>();
        partitions.forEach(partition -> query.put(partition, spec));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        admin.call(client -> client.listOffsets(query, new ListOffsetsOptions(isolation))
                        .all())
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    /** Returns the group's offsets in the cases topic, for the partitions that have one. */
    public Map<TopicPartition, CommittedOffset> committedOffsets(TopicIds topics) {
        Map<TopicPartition, CommittedOffset> offsets = new HashMap<>();
        admin.call(client -> client.listConsumerGroupOffsets(kafka.groupId()).partitionsToOffsetAndMetadata())
                .forEach((partition, committed) -> {
                    if (committed != null && partition.topic().equals(kafka.casesTopic())) {
                        offsets.put(partition, CommittedOffset.of(committed));
                    }
                });
        offsets.values().removeIf(offset -> offset.isOfDeletedTopic(topics));
        return offsets;
    }

    public void commit(Map<TopicPartition, CommittedOffset> offsets) {
        long now = System.currentTimeMillis();
        Map<TopicPartition, OffsetAndMetadata> commit = new HashMap<>();
        offsets.forEach((partition, offset) -> commit.put(partition, offset.toCommit(now)));
        if (!commit.isEmpty()) {
            admin.run(client ->
                    client.alterConsumerGroupOffsets(kafka.groupId(), commit).all());
        }
    }

    /**
     * Returns the ids of the open transactions that this client may see; empty if the brokers can't list transactions.
     */
    public Optional<List<String>> openTransactions() {
        ListTransactionsOptions open = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
        return admin.call(
                        client -> client.listTransactions(open).all(),
                        failure -> Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                                .noneMatch(RetriableException.class::isInstance))
                .map(all ->
                        all.stream().map(TransactionListing::transactionalId).toList());
    }

    /** The open transactions that this client may see, by their ids. */
    Map<String, TransactionDescription> describeOpenTransactions() {
        return openTransactions()
                .flatMap(ids -> admin.call(
                        client -> client.describeTransactions(ids).all(),
                        failure -> !(failure instanceof RetriableException)))
                .orElse(Map.of());
    }

    /** Aborts whatever is open under these transactional ids, and makes Kafka refuse the producers that hold them. */
    public void fence(Collection<String> transactionalIds) {
        List<String> ids = List.copyOf(transactionalIds);
        for (int from = 0; from < ids.size(); from += FENCED_AT_ONCE) {
            List<String> some = ids.subList(from, Math.min(ids.size(), from + FENCED_AT_ONCE));
            // One call for each id. A call for several fences them in turn, with growing back-off, and times out. No
            // ticket was found; see StatelessStartIT.
            admin.run(client -> KafkaFuture.allOf(some.stream()
                    .map(id -> client.fenceProducers(List.of(id)).all())
                    .toArray(KafkaFuture<?>[]::new)));
        }
    }

    @Override
    public void close() {
        admin.close();
    }
}
