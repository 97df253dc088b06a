package notescaping.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.List;
import notescaping.kafka.KafkaSettings;
import notescaping.options.JobSettings;
import notescaping.record.Output;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * Writes results and dead letters through one producer, so that they share a transaction.
 *
 * <p>It is the connector's sink, less the one loss that this allows: a transaction that expires after its checkpoint
 * has completed. Each checkpoint holds a {@link Receipt} for what is still to be committed. A refused commit fails the
 * job, and the restored {@link OutcomesWriter} writes those outputs again from where they lie, aborted, in the topics.
 */
public record OutcomesSink(JobSettings settings)
        implements TwoPhaseCommittingStatefulSink<Output, WriterState, KafkaCommittable>,
                SupportsPostCommitTopology<KafkaCommittable> {
    /**
     * A starting job aborts every open transaction whose id begins with its prefix. The colon, which the encoding keeps
     * out of the name, stops the group "escape" from aborting those of "escape-2".
     */
    public static String transactionPrefix(String groupId) {
        return URLEncoder.encode(groupId, UTF_8) + ":outcomes";
    }

    /**
     * Each attempt of the job has ids of its own, so that no producer is aborted twice. A broker that copies two aborts of
     * one producer in one fetch indexes them wrongly, and as leader then shows the second to read-committed consumers.
     */
    private KafkaSink<Output> connector(boolean exactlyOnce, String attempt) {
        // Each checkpoint begins a transaction right after one ended, and Kafka's first answer is often "not yet".
        KafkaSettings kafka = settings.kafka().withDefault(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
        return KafkaSink.<Output>builder()
                .setKafkaProducerConfig(kafka.producer())
                .setDeliveryGuarantee(exactlyOnce ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
                .setTransactionalIdPrefix(transactionPrefix(kafka.groupId()) + "." + attempt)
                // The default naming leaves a new id on the broker for every checkpoint.
                .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
                .setRecordSerializer(new ToProducerRecords(kafka, settings.skipChecks()))
                .build();
    }

    @Override
    public PrecommittingStatefulSinkWriter<Output, WriterState, KafkaCommittable> createWriter(
            WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public PrecommittingStatefulSinkWriter<Output, WriterState, KafkaCommittable> restoreWriter(
            WriterInitContext context, Collection<WriterState> restored) throws IOException {
        return OutcomesWriter.restore(
                connector(settings.exactlyOnce(), Stamped.attemptOf(context, context.metricGroup())),
                settings,
                context,
                restored);
    }

    /** Under at-least-once delivery too: the state may come from a run that left a transaction to commit. */
    @Override
    public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
        String attempt = Stamped.attemptOf(context, context.metricGroup());
        return new OutcomesCommitter(connector(true, attempt).createCommitter(context), settings.kafka(), attempt);
    }

    @Override
    public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
        return new Stamped.Serializer(connector(true, "").getCommittableSerializer());
    }

    @Override
    public SimpleVersionedSerializer<WriterState> getWriterStateSerializer() {
        return new WriterState.Serializer(connector(true, "").getWriterStateSerializer());
    }

    @Override
    public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
        connector(settings.exactlyOnce(), "").addPostCommitTopology(committed);
    }
}
