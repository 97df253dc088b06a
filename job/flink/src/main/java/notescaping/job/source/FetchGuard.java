package notescaping.job.source;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Properties;
import notescaping.kafka.Initializer;
import notescaping.record.EscapeHeaders;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of one poll. Kafka's own limits count compressed bytes, so a megabyte fetched can unpack to
 * gigabytes. This keeps only the start of a value that is past the limit, and ends a poll once it holds enough.
 *
 * <p>Public because Kafka makes it by name: once as the deserializer, and once as the interceptor that sees a poll end.
 */
public final class FetchGuard implements Deserializer<byte[]>, ConsumerInterceptor<byte[], byte[]> {
    private static final int POLL_BYTES = 16 << 20;
    private static final int KEPT_OF_OVERSIZED = 1 << 20;
    private static final String FETCHES = "escape.fetches";

    private Fetches fetches;

    /** Marks a record whose value was cut. It is known by its class, so no producer can forge it. */
    record Cut(int fullLength) implements Header {
        @Override
        public String key() {
            return EscapeHeaders.TRUNCATED;
        }

        @Override
        public byte[] value() {
            return new byte[0];
        }
    }

    static Properties addTo(Properties consumer, Fetches fetches) {
        consumer.put(FETCHES, fetches);
        String name = FetchGuard.class.getName();
        consumer.setProperty(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, name);
        consumer.merge(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG, name, (theirs, ours) -> ours + "," + theirs);
        return consumer;
    }

    @Override
    public byte @Nullable [] deserialize(String topic, Headers headers, @Nullable ByteBuffer value) {
        if (fetches.polledBytes > POLL_BYTES) {
            // The consumer hands over the records it has, and starts the next poll with this one.
            throw new PollIsFull();
        }
        if (value == null) {
            return null;
        }
        fetches.polledBytes += value.remaining();
        if (value.remaining() <= Limits.DOCUMENT_BYTES) {
            return Utils.toArray(value);
        }
        headers.add(new Cut(value.remaining()));
        return Utils.toArray(value, 0, KEPT_OF_OVERSIZED);
    }

    @Override
    public byte[] deserialize(String topic, byte[] value) {
        return value;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        fetches.polled(records);
        return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    @Initializer
    public void configure(Map<String, ?> properties) {
        fetches = (Fetches) requireNonNull(properties.get(FETCHES));
    }

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
        configure(properties);
    }

    @Override
    public void close() {}

    /** Kafka logs it as an error, so its message says that it is none. */
    private static final class PollIsFull extends RuntimeException {
        private static final long serialVersionUID = 1L;

        PollIsFull() {
            super("Not a fault: this poll is full, and the record comes with the next", null, false, false);
        }
    }
}
