package notescaping.kafka;

import java.time.Duration;
import java.util.Optional;
import notescaping.record.RecordLimit;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.LoggerFactory;

/**
 * The settings of a topic that matter to the job.
 *
 * @param tombstoneRetention the least time for which it keeps a tombstone; empty if it is not compacted
 * @param retention how long it keeps records, if that is known and finite
 */
public record TopicSettings(
        String topic, RecordLimit limit, Optional<Duration> tombstoneRetention, Optional<Duration> retention) {
    /** Just under a stock broker's record limit. It is assumed when the topic's own can't be read. */
    private static final int ASSUMED_TOPIC_BYTES = 1_000_000;

    /** {@code config} is empty if this client may not read it. */
    static TopicSettings of(String topic, Optional<Config> config, KafkaSettings kafka) {
        int assumed = kafka.number(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, ASSUMED_TOPIC_BYTES);
        if (config.isEmpty()) {
            LoggerFactory.getLogger(TopicSettings.class)
                    .warn(
                            "Can't read the settings of {}; taking its limit to be {} bytes. -X max.message.bytes gives another",
                            topic,
                            assumed);
        }
        int bytes = value(config, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
                .map(Integer::parseInt)
                .orElse(assumed);
        boolean compressed = !kafka.properties()
                        .getOrDefault(ProducerConfig.COMPRESSION_TYPE_CONFIG, "none")
                        .equals("none")
                || !value(config, TopicConfig.COMPRESSION_TYPE_CONFIG)
                        .orElse("producer")
                        .matches("producer|uncompressed");
        String policy = value(config, TopicConfig.CLEANUP_POLICY_CONFIG).orElse("");
        return new TopicSettings(
                topic,
                // Compression makes random bytes a little larger.
                new RecordLimit(Math.min(compressed ? bytes - bytes / 64 - 64 : bytes, kafka.producerLimit())),
                duration(config, TopicConfig.DELETE_RETENTION_MS_CONFIG)
                        .or(() -> Optional.of(Duration.ZERO))
                        .filter(any -> policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT)),
                duration(config, TopicConfig.RETENTION_MS_CONFIG)
                        .filter(any -> policy.contains(TopicConfig.CLEANUP_POLICY_DELETE)));
    }

    private static Optional<Duration> duration(Optional<Config> config, String name) {
        return value(config, name)
                .map(Long::parseLong)
                .filter(millis -> millis >= 0)
                .map(Duration::ofMillis);
    }

    static Optional<String> value(Optional<Config> config, String name) {
        return config.map(entries -> entries.get(name)).map(ConfigEntry::value);
    }

    public boolean compacted() {
        return tombstoneRetention.isPresent();
    }

    /** Returns a message with the problem and its fix, if the topic is compacted. */
    public Optional<String> compactionProblem() {
        return compacted()
                ? Optional.of("the topic '" + topic
                        + "' is compacted, so Kafka refuses records with no key, and of those that share"
                        + " one, such as the parts of an upload, keeps only the last; set its cleanup.policy to delete")
                : Optional.empty();
    }
}
