package notescaping.client;

import static java.util.stream.Collectors.toMap;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.SetupException;
import notescaping.kafka.TopicReader;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads topics as they grow. It keeps going through added partitions, recreated topics and outages, and reports those.
 */
public final class Follower implements AutoCloseable {
    private static final Duration LOOK = Duration.ofSeconds(2);

    private final KafkaAdmin cluster;
    private final Observer observer;
    private final TopicReader reader;
    private final Map<String, TopicDescription> topics = new HashMap<>();
    private Instant nextLook = Instant.now().plus(LOOK);
    private String trouble = "";

    /** Starts at these offsets, and at the start of any partition that was added since they were taken. */
    public Follower(KafkaAdmin cluster, Map<TopicPartition, Long> from, Observer observer) {
        this.cluster = cluster;
        this.observer = observer;
        from.keySet().forEach(partition -> topics.computeIfAbsent(partition.topic(), cluster::require));
        this.reader = new TopicReader(cluster, IsolationLevel.READ_COMMITTED);
        reader.seek(
                partitions(),
                partitions().stream()
                        .collect(toMap(partition -> partition, partition -> from.getOrDefault(partition, 0L))));
    }

    public ConsumerRecords<byte[], byte[]> poll() {
        if (Instant.now().isAfter(nextLook)) {
            String now = look();
            if (!now.equals(trouble)) {
                observer.tell(now.isEmpty() ? "Reading again." : now + "; waiting for it.");
            }
            trouble = now;
            nextLook = Instant.now().plus(LOOK);
        }
        return reader.poll();
    }

    /** Checks the topics for changes. Returns what prevents reading, or an empty string. */
    private String look() {
        String outOfReach = "Kafka at " + cluster.kafka().bootstrapServers() + " is out of reach";
        if (!cluster.answers()) {
            return outOfReach;
        }
        try {
            for (TopicDescription known : List.copyOf(topics.values())) {
                Optional<TopicDescription> now = cluster.describe(known.name());
                if (now.isEmpty()) {
                    return "The topic '" + known.name() + "' is gone";
                }
                takeUp(known, now.get());
            }
            return "";
        } catch (SetupException e) {
            if (e.isOutOfReach()) {
                return outOfReach;
            }
            throw e;
        }
    }

    private void takeUp(TopicDescription known, TopicDescription now) {
        int old = now.topicId().equals(known.topicId()) ? known.partitions().size() : 0;
        if (now.partitions().size() > old) {
            topics.put(now.name(), now);
            reader.seek(
                    partitions(),
                    KafkaAdmin.partitionsOf(now).stream()
                            .filter(partition -> partition.partition() >= old)
                            .collect(toMap(partition -> partition, partition -> 0L)));
        }
    }

    private List<TopicPartition> partitions() {
        return topics.values().stream()
                .flatMap(topic -> KafkaAdmin.partitionsOf(topic).stream())
                .toList();
    }

    @Override
    public void close() {
        reader.close();
    }
}
