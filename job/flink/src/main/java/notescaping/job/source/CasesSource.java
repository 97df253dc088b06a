package notescaping.job.source;

import java.util.List;
import java.util.Properties;
import java.util.Set;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumStateSerializer;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumerator;
import org.apache.flink.connector.kafka.source.enumerator.initializer.NoStoppingOffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.subscriber.KafkaSubscriber;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/** Reads the cases topic as raw bytes. The connector finds and hands out the partitions, and {@link CasesReader} reads. */
public record CasesSource(JobSettings settings)
        implements Source<KafkaRecord, KafkaPartitionSplit, KafkaSourceEnumState> {
    /** The connector's five minutes are long for the cases on a new partition to wait. */
    private static final int DISCOVERY_MILLIS = 10_000;

    @Override
    public SourceReader<KafkaRecord, KafkaPartitionSplit> createReader(SourceReaderContext context) {
        return new CasesReader(settings, context, new Fetches(context));
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        return restoreEnumerator(context, new KafkaSourceEnumState(Set.of(), false));
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state) {
        Properties properties = settings.kafka().consumer();
        String discovery = KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key();
        properties.setProperty(
                discovery, "" + (settings.bounded() ? -1 : settings.kafka().number(discovery, DISCOVERY_MILLIS)));
        properties.putIfAbsent(
                KafkaSourceOptions.CLIENT_ID_PREFIX.key(), settings.kafka().groupId());
        KafkaSourceEnumerator enumerator = new KafkaSourceEnumerator(
                KafkaSubscriber.getTopicListSubscriber(List.of(settings.kafka().casesTopic())),
                start(),
                new NoStoppingOffsetsInitializer(),
                properties,
                context,
                getBoundedness(),
                state);
        return settings.bounded() && state.initialDiscoveryFinished()
                ? new RestoredBatch(enumerator, context)
                : enumerator;
    }

    private OffsetsInitializer start() {
        return switch (settings.startFrom()) {
            case COMMITTED -> OffsetsInitializer.committedOffsets();
            case EARLIEST -> OffsetsInitializer.earliest();
            case LATEST -> OffsetsInitializer.latest();
        };
    }

    @Override
    public Boundedness getBoundedness() {
        return settings.bounded() ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
    }

    @Override
    public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
        return new Place.Serializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
        return new KafkaSourceEnumStateSerializer();
    }
}
