package notescaping.job.source;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.record.KafkaRecord;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Reads each partition as far as it is committed now, and waits for Kafka to confirm each commit of offsets. */
@SuppressWarnings("try") // close() throws what Flink's interface declares.
final class BoundedReader implements SourceReader<KafkaRecord, KafkaPartitionSplit> {
    private final SourceReader<KafkaRecord, KafkaPartitionSplit> reader;
    private final Cluster cluster;
    private final Map<TopicPartition, KafkaPartitionSplit> whenFinished = new HashMap<>();
    private final NavigableMap<Long, Collection<KafkaPartitionSplit>> byCheckpoint = new TreeMap<>();

    BoundedReader(SourceReader<KafkaRecord, KafkaPartitionSplit> reader, KafkaSettings kafka) {
        this.reader = reader;
        this.cluster = new Cluster(kafka);
    }

    /** A partition restored from a bounded run keeps its end. */
    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        Map<TopicPartition, Long> ends = cluster.endOffsets(
                splits.stream().map(KafkaPartitionSplit::getTopicPartition).toList(), IsolationLevel.READ_COMMITTED);
        List<KafkaPartitionSplit> bounded = new ArrayList<>();
        for (KafkaPartitionSplit split : splits) {
            TopicPartition partition = split.getTopicPartition();
            long end = split.getStoppingOffset().orElse(requireNonNull(ends.get(partition)));
            bounded.add(new KafkaPartitionSplit(partition, split.getStartingOffset(), end));
            whenFinished.put(
                    partition, new KafkaPartitionSplit(partition, Math.max(split.getStartingOffset(), end), end));
        }
        reader.addSplits(bounded);
    }

    /** Finished partitions stay in the state, empty, so that their offsets are still committed after a restore. */
    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
        Map<TopicPartition, KafkaPartitionSplit> splits = new HashMap<>(whenFinished);
        reader.snapshotState(checkpoint).forEach(active -> splits.put(active.getTopicPartition(), active));
        byCheckpoint.put(checkpoint, splits.values());
        return List.copyOf(splits.values());
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) {
        Map<TopicPartition, Long> offsets = byCheckpoint.getOrDefault(checkpoint, List.of()).stream()
                .filter(split -> split.getStartingOffset() >= 0)
                .collect(Collectors.toMap(
                        KafkaPartitionSplit::getTopicPartition, KafkaPartitionSplit::getStartingOffset));
        if (!offsets.isEmpty()) {
            cluster.commitGroupOffsets(offsets);
        }
        byCheckpoint.headMap(checkpoint, true).clear();
    }

    @Override
    public void start() {
        reader.start();
    }

    @Override
    public InputStatus pollNext(ReaderOutput<KafkaRecord> output) throws Exception {
        return reader.pollNext(output);
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
        return reader.isAvailable();
    }

    @Override
    public void notifyNoMoreSplits() {
        reader.notifyNoMoreSplits();
    }

    @Override
    public void close() throws Exception {
        try (cluster) {
            reader.close();
        }
    }
}
