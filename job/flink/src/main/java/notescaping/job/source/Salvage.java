package notescaping.job.source;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.SetupException;
import notescaping.record.KafkaRecord;
import notescaping.record.Origin;
import notescaping.record.RecordLimit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads on where a poll ran out of memory. Kafka's client unpacks a compressed record whole, and a poll that fails on one
 * drops the others. So this reads one batch and one record at a time, and puts a stand-in for the one that can't be had.
 */
final class Salvage implements AutoCloseable {
    /** Enough to get past the record in a few rounds, and few enough to hold. */
    private static final int MOST_RECORDS = 2000;

    private static final int MOST_BYTES = 16 << 20;
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Logger LOG = LoggerFactory.getLogger(Salvage.class);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Fetches fetches;
    private int count;
    private long bytes;

    Salvage(Properties fetcher, Fetches fetches) {
        fetcher.setProperty(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "1");
        fetcher.setProperty(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, "1");
        fetcher.setProperty(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "50");
        this.consumer = new KafkaConsumer<>(fetcher);
        this.fetches = fetches;
    }

    /** The partition's next records, from where the last good poll left it, and none from {@code stop} on. */
    List<ConsumerRecord<byte[], byte[]>> read(TopicPartition partition, long stop) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, fetches.next(partition));
        long end = Math.min(
                stop, requireNonNull(consumer.endOffsets(List.of(partition)).get(partition)));
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        while (fetches.next(partition) < end) {
            for (ConsumerRecord<byte[], byte[]> record : poll(partition)) {
                // It ends before a readable record: the client that failed is still within the unreadable one.
                if (record.offset() >= stop
                        || (isFull() && record.timestampType() != TimestampType.NO_TIMESTAMP_TYPE)) {
                    fetches.backTo(partition, record.offset());
                    return records;
                }
                records.add(record);
                count++;
                bytes += RecordLimit.length(record.value());
            }
        }
        return records;
    }

    private boolean isFull() {
        return count >= MOST_RECORDS || bytes >= MOST_BYTES;
    }

    private ConsumerRecords<byte[], byte[]> poll(TopicPartition partition) {
        fetches.polledBytes = 0;
        try {
            return consumer.poll(POLL);
        } catch (OutOfMemoryError e) {
            Origin origin = new Origin(partition.topic(), partition.partition(), fetches.next(partition));
            requireRoomForAValidRecord(origin);
            LOG.error("The record at {} unpacks to more than the heap; it becomes a dead letter", origin);
            // Back and forth, so that the client lets go of the batch that it was in the middle of.
            consumer.unsubscribe();
            consumer.assign(List.of(partition));
            consumer.seek(partition, origin.offset() + 1);
            ConsumerRecords<byte[], byte[]> standIn = new ConsumerRecords<>(
                    Map.of(partition, List.of(standIn(origin))),
                    Map.of(partition, new OffsetAndMetadata(origin.offset() + 1)));
            fetches.polled(standIn);
            return standIn;
        }
    }

    /** A valid record is held twice on its way in. If that fits, the one that did not is past the limit. */
    private static void requireRoomForAValidRecord(Origin origin) {
        try {
            byte[][] room = new byte[2][KafkaSettings.LARGEST_RECORD];
            LOG.debug("There is room for {} of the largest valid records", room.length);
        } catch (OutOfMemoryError e) {
            throw new SetupException("out of memory reading the record at " + origin
                    + ", which may be valid; give the TaskManagers more heap");
        }
    }

    private static ConsumerRecord<byte[], byte[]> standIn(Origin origin) {
        ConsumerRecord<byte[], byte[]> record =
                new ConsumerRecord<>(origin.topic(), origin.partition(), origin.offset(), null, new byte[0]);
        record.headers().add(new FetchGuard.Cut(KafkaRecord.UNKNOWN_LENGTH));
        return record;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
