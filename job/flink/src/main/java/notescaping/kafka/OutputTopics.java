package notescaping.kafka;

import java.util.Optional;
import notescaping.record.RecordLimit;

/** The two output topics, and the largest record that each accepts. */
public record OutputTopics(String results, RecordLimit resultLimit, String deadLetters, RecordLimit deadLetterLimit) {
    /** The least record limit that the job works with: a dead letter's own headers must fit. */
    public static final int LEAST_LIMIT = 900;

    public static void createMissing(KafkaAdmin cluster, KafkaSettings kafka) {
        cluster.createMissing(kafka.outputTopics(), KafkaAdmin.DEFAULT_PARTITIONS, Optional.empty());
    }

    public static OutputTopics describe(KafkaAdmin cluster, KafkaSettings kafka) {
        return new OutputTopics(
                kafka.resultsTopic(),
                usableLimit(cluster, kafka.resultsTopic()),
                kafka.deadLettersTopic(),
                usableLimit(cluster, kafka.deadLettersTopic()));
    }

    private static RecordLimit usableLimit(KafkaAdmin cluster, String topic) {
        TopicSettings settings = cluster.settings(topic);
        settings.compaction().ifPresent(harm -> {
            throw new SetupException(harm);
        });
        RecordLimit limit = settings.limit();
        if (limit.bytes() < LEAST_LIMIT) {
            throw new SetupException("records for '" + topic + "' may have only " + limit.bytes()
                    + " bytes; raise the topic's max.message.bytes, or max.request.size, to 1024 or more");
        }
        return limit;
    }
}
