package notescaping.kafka;

import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import notescaping.record.KafkaRecord;
import notescaping.record.RecordLimit;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;

/**
 * Bounds the heap that headers take in a producer. It keeps each record's as objects until Kafka acknowledges the
 * record, while buffer.memory counts only the few bytes that they take in a batch.
 */
public final class BoundedSender {
    private static final int HELD_BYTES = 16 << 20;

    private final AtomicLong held = new AtomicLong();

    /** Sends the record, but first waits for the earlier ones if their headers take too much. */
    public Future<RecordMetadata> send(
            Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record, Callback onCompletion) {
        Header[] headers = record.headers().toArray();
        // One header adds little to what the producer keeps for any record, and most outputs have just one.
        if (headers.length == 0
                || (headers.length == 1
                        && headers[0].key().length() + RecordLimit.length(headers[0].value())
                                <= KafkaRecord.HEADER_OVERHEAD_BYTES)) {
            return producer.send(record, onCompletion);
        }
        if (held.get() > HELD_BYTES) {
            producer.flush();
        }
        long bytes = KafkaRecord.heapBytes(null, null, List.of(headers));
        held.addAndGet(bytes);
        return producer.send(record, (acknowledged, failure) -> {
            held.addAndGet(-bytes);
            onCompletion.onCompletion(acknowledged, failure);
        });
    }
}
