package notescaping.kafka;

import java.util.Arrays;
import java.util.concurrent.Future;
import notescaping.record.KafkaRecord;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Bounds the heap that records take in a producer. It keeps objects for each record and header until Kafka acknowledges
 * the record, while buffer.memory counts only the few bytes that they take in a batch. It is not thread-safe.
 */
public final class BoundedSender {
    private static final int HELD_BYTES = 16 << 20;

    private long sinceFlush;

    /** Sends the record, but first waits for the earlier ones if they may take too much. */
    public Future<RecordMetadata> send(
            Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record, Callback onCompletion) {
        if (sinceFlush > HELD_BYTES) {
            producer.flush();
            sinceFlush = 0;
        }
        sinceFlush +=
                KafkaRecord.heapBytes(null, null, Arrays.asList(record.headers().toArray()));
        return producer.send(record, onCompletion);
    }
}
