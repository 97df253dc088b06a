package notescaping.job.sink;

import java.util.Collection;
import java.util.List;
import notescaping.job.connector.LineageDatasets;
import notescaping.job.connector.OperatorFactory;
import notescaping.options.JobSettings;
import notescaping.record.Output;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessageTypeInfo;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;

/**
 * Writes results and dead letters through one producer, so that they share a transaction.
 *
 * <p>It replaces the connector's {@code KafkaSink}, which loses the outputs of a transaction that expires between its
 * checkpoint and its commit. Here a refused commit fails the job, and {@link TransactionRecovery} writes the outputs
 * again. Upstream, FLIP-319 proposes to close that gap. See MendingIT.
 */
public record OutcomesSink(JobSettings settings)
        implements Sink<Output>,
                SupportsWriterState<Output, WriterState>,
                SupportsCommitter<AttemptCommittable>,
                SupportsPostCommitTopology<AttemptCommittable>,
                LineageVertexProvider {

    @Override
    public StatefulSinkWriter<Output, WriterState> createWriter(WriterInitContext context) {
        return restoreWriter(context, List.of());
    }

    @Override
    public StatefulSinkWriter<Output, WriterState> restoreWriter(
            WriterInitContext context, Collection<WriterState> restored) {
        OutcomesWriter writer = new OutcomesWriter(settings, context);
        try {
            writer.start(restored);
            return writer;
        } catch (RuntimeException | Error e) {
            writer.close(); // Flink can't close a writer that was never returned to it.
            throw e;
        }
    }

    /**
     * There is a committer under at-least-once delivery too, so that the state of an exactly-once run can be restored.
     */
    @Override
    public Committer<AttemptCommittable> createCommitter(CommitterInitContext context) {
        return new OutcomesCommitter(ProducerPool.open(context, context.metricGroup()), settings.kafka());
    }

    @Override
    public void addPostCommitTopology(DataStream<CommittableMessage<AttemptCommittable>> committed) {
        // The committer and the writer share a ProducerPool, so they must be in one slot even where chaining is off.
        for (Transformation<?> step = committed.getTransformation();
                step.getOutputType() instanceof CommittableMessageTypeInfo;
                step = step.getInputs().get(0)) {
            step.setCoLocationGroupKey("outcomes");
        }
        if (settings.bounded()) {
            committed
                    .global()
                    .transform(
                            "Settle the group's offsets",
                            Types.VOID,
                            new OperatorFactory<>(() -> new SettleOffsetsOperator(settings.kafka())))
                    .uid("settle")
                    .setParallelism(1);
        } else {
            committed
                    .transform("Report commits", Types.VOID, new OperatorFactory<>(ReportCommitsOperator::new))
                    .uid("report");
        }
    }

    @Override
    public SimpleVersionedSerializer<AttemptCommittable> getCommittableSerializer() {
        return new AttemptCommittable.Serializer();
    }

    @Override
    public SimpleVersionedSerializer<WriterState> getWriterStateSerializer() {
        return new WriterState.Serializer();
    }

    @Override
    public LineageVertex getLineageVertex() {
        return () -> LineageDatasets.of(settings.kafka(), settings.kafka().outputTopics());
    }
}
