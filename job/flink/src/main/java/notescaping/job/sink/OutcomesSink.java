package notescaping.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Optional;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.OutputTopics;
import notescaping.options.JobSettings;
import notescaping.record.Output;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes results and dead letters through one producer, so that they share a transaction. */
public final class OutcomesSink {
    private OutcomesSink() {}

    public static KafkaSink<Output> create(JobSettings settings) {
        // Each checkpoint begins a transaction right after one ended, and Kafka's first answer is often "not yet".
        KafkaSettings kafka = settings.kafka().withDefault(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
        return KafkaSink.<Output>builder()
                .setKafkaProducerConfig(kafka.producer())
                .setDeliveryGuarantee(
                        settings.exactlyOnce() ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
                .setTransactionalIdPrefix(transactionPrefix(kafka.groupId()))
                // The default naming leaves a new id on the broker for every checkpoint.
                .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
                .setRecordSerializer(new ToProducerRecords(kafka, settings.skipChecks()))
                .build();
    }

    /**
     * A starting job aborts every open transaction whose id begins with its prefix. The colon, which the encoding keeps
     * out of the name, stops the group "escape" from aborting those of "escape-2".
     */
    public static String transactionPrefix(String groupId) {
        return URLEncoder.encode(groupId, UTF_8) + ":outcomes";
    }

    private record ToProducerRecords(KafkaSettings kafka, boolean createTopics)
            implements KafkaRecordSerializationSchema<Output>, KafkaDatasetFacetProvider {

        @Override
        public void open(
                SerializationSchema.InitializationContext context,
                KafkaRecordSerializationSchema.KafkaSinkContext sink) {
            if (createTopics) {
                try (Cluster cluster = new Cluster(kafka)) {
                    OutputTopics.createMissing(cluster, kafka);
                }
            }
        }

        /** With no timestamp, the producer stamps the time of writing: the answer to an old case must not expire at once. */
        @Override
        public ProducerRecord<byte[], byte[]> serialize(
                Output record, KafkaRecordSerializationSchema.KafkaSinkContext context, Long inputTimestamp) {
            return new ProducerRecord<>(record.topic(), null, null, record.key(), record.value(), record.headers());
        }

        @Override
        public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
            return Optional.of(
                    new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(kafka.outputTopics())));
        }
    }
}
