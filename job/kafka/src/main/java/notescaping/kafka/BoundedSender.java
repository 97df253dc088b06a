package notescaping.kafka;

import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import notescaping.record.KafkaRecord;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Bounds the heap that records take in a producer. It keeps objects for each, and for its headers, until Kafka acknowledges the
 * record, while buffer.memory counts only the few bytes that they take in a batch.
 */
public final class BoundedSender {
    private static final int HELD_BYTES = 16 << 20;
    private static final int RECORD_OVERHEAD_BYTES = 128;

    private final AtomicLong held = new AtomicLong();

    /** Sends the record, but first waits for the earlier ones if they take too much. */
    public Future<RecordMetadata> send(
            Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record, Callback onCompletion) {
        if (held.get() > HELD_BYTES) {
            producer.flush();
        }
        long bytes = RECORD_OVERHEAD_BYTES
                + KafkaRecord.heapBytes(null, null, List.of(record.headers().toArray()));
        held.addAndGet(bytes);
        return producer.send(record, (acknowledged, failure) -> {
            held.addAndGet(-bytes);
            onCompletion.onCompletion(acknowledged, failure);
        });
    }
}
