package notescaping.job.source;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import notescaping.job.connector.ClientMetrics;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.start.StartNotice;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaSettings;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.apache.flink.metrics.groups.SourceReaderMetricGroup;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/** A reader's metrics. Those in the group KafkaSourceReader have the names that Flink's Kafka connector gives them. */
final class SourceMetrics {
    private static final String BYTES_CONSUMED = "bytes-consumed-total";

    private final MetricGroup escape;
    private final MetricGroup connector;
    private final ClientMetrics consumerMetrics;
    private final Counter bytesIn;
    private final Counter recordsOut;
    private final Counter commitsSucceeded;
    private final Counter commitsFailed;
    private final Map<StartNotice.Kind, Counter> notices = new EnumMap<>(StartNotice.Kind.class);
    private final Map<TopicPartition, Long> lags = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Long> committedOffsets = new ConcurrentHashMap<>();
    private long bytesCounted;

    SourceMetrics(SourceReaderMetricGroup reader, KafkaSettings kafka) {
        escape = reader.addGroup("escape");
        connector = reader.addGroup("KafkaSourceReader");
        consumerMetrics = new ClientMetrics(connector.addGroup("KafkaConsumer"), kafka, "register.consumer.metrics");
        bytesIn = reader.getIOMetricGroup().getNumBytesInCounter();
        recordsOut = reader.getIOMetricGroup().getNumRecordsOutCounter();
        commitsSucceeded = connector.counter("commitsSucceeded", new ThreadSafeSimpleCounter());
        commitsFailed = connector.counter("commitsFailed", new ThreadSafeSimpleCounter());
        notices.put(StartNotice.Kind.RECORDS_REMOVED_UNREAD, escape.counter("recordsRemovedUnread"));
        notices.put(StartNotice.Kind.PARTITION_RECREATED, escape.counter("partitionsRemade"));
        notices.put(StartNotice.Kind.PARTITION_TRUNCATED, escape.counter("partitionsTruncated"));
        reader.setPendingRecordsGauge(
                () -> lags.values().stream().mapToLong(Long::longValue).sum());
    }

    void watch(OpenTransactionMonitor monitor) {
        escape.gauge("blockedSeconds", monitor::seconds);
    }

    void watch(TopicPartition partition, LongSupplier nextOffset) {
        MetricGroup group =
                connector.addGroup("topic", partition.topic()).addGroup("partition", "" + partition.partition());
        group.gauge("currentOffset", () -> nextOffset.getAsLong() - 1);
        group.gauge("committedOffset", () -> committedOffsets.getOrDefault(partition, -1L));
    }

    void count(StartNotice notice) {
        Counter counter = notices.get(notice.kind());
        if (counter != null) {
            counter.inc(notice.count());
        }
    }

    void opened(Consumer<?, ?> consumer) {
        consumerMetrics.follow(consumer.metrics());
        bytesCounted = 0;
    }

    void polled(Consumer<?, ?> consumer) {
        for (TopicPartition partition : consumer.assignment()) {
            consumer.currentLag(partition).ifPresent(lag -> lags.put(partition, Math.max(0, lag)));
        }
        long bytes = consumerMetrics.value(BYTES_CONSUMED);
        bytesIn.inc(bytes - bytesCounted);
        bytesCounted = bytes;
    }

    /** Flink has counted the batch as one record. */
    void emitted(ShuffleBatch batch) {
        recordsOut.inc(batch.records().size() - 1L);
    }

    void committed(Map<TopicPartition, CommittedOffset> offsets) {
        commitsSucceeded.inc();
        offsets.forEach((partition, committed) -> committedOffsets.put(partition, committed.offset()));
    }

    void commitFailed() {
        commitsFailed.inc();
    }
}
