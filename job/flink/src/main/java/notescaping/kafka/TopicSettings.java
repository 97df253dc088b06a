package notescaping.kafka;

import java.time.Duration;
import java.util.Optional;
import notescaping.record.RecordLimit;

/**
 * What matters here of a topic's settings.
 *
 * @param retention how long it keeps records, if that is known and not for ever
 */
public record TopicSettings(String topic, RecordLimit limit, boolean compacted, Optional<Duration> retention) {
    /** The harm and the cure, if the topic is compacted. */
    public Optional<String> compaction() {
        return compacted
                ? Optional.of("the topic '" + topic
                        + "' is compacted, so Kafka refuses records with no key, and of those that share"
                        + " one, such as the parts of an upload, keeps only the last; set its cleanup.policy to delete")
                : Optional.empty();
    }
}
