package notescaping.job.source;

import java.util.List;
import notescaping.job.connector.LineageDatasets;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.start.CasesSplit;
import notescaping.job.start.CasesSplitSerializer;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.JobSettings;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.SupportsSplitReassignmentOnRecovery;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.lineage.LineageDataset;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.apache.flink.streaming.api.lineage.SourceLineageVertex;

/**
 * Reads the cases topic as raw bytes. {@link CasesEnumerator} assigns the partitions, and {@link CasesReader} reads
 * them.
 *
 * <p>It replaces the connector's {@code KafkaSource}, which in version 5.0.0 does not notice a recreated topic
 * (FLINK-40128), skips records that retention removed without a word, and starts from the group's offsets without
 * checking which records have been answered. See CasesTopicIT and StatelessStartIT.
 */
public record CasesSource(JobSettings settings, Scheduling scheduling)
        implements Source<ShuffleBatch, CasesSplit, EnumeratorState>,
                SupportsSplitReassignmentOnRecovery,
                LineageVertexProvider {

    @Override
    public SourceReader<ShuffleBatch, CasesSplit> createReader(SourceReaderContext context) {
        SourceMetrics metrics = new SourceMetrics(context.metricGroup(), settings.kafka());
        return new CasesReader(
                settings,
                context,
                new KafkaAdmin(settings.kafka()),
                metrics,
                ReaderAttempt.of(context, scheduling.checkpointInterval()),
                new ShuffleBatcher());
    }

    @Override
    public SplitEnumerator<CasesSplit, EnumeratorState> createEnumerator(SplitEnumeratorContext<CasesSplit> context) {
        return restoreEnumerator(context, new EnumeratorState(0, 0, List.of()));
    }

    @Override
    public SplitEnumerator<CasesSplit, EnumeratorState> restoreEnumerator(
            SplitEnumeratorContext<CasesSplit> context, EnumeratorState state) {
        return new CasesEnumerator(settings, scheduling, context, state);
    }

    @Override
    public Boundedness getBoundedness() {
        return settings.bounded() ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
    }

    @Override
    public SimpleVersionedSerializer<CasesSplit> getSplitSerializer() {
        return new CasesSplitSerializer();
    }

    @Override
    public SimpleVersionedSerializer<EnumeratorState> getEnumeratorCheckpointSerializer() {
        return new EnumeratorState.Serializer();
    }

    @Override
    public SourceLineageVertex getLineageVertex() {
        return new Lineage(
                getBoundedness(),
                LineageDatasets.of(settings.kafka(), List.of(settings.kafka().casesTopic())));
    }

    private record Lineage(Boundedness boundedness, List<LineageDataset> datasets) implements SourceLineageVertex {}
}
