package notescaping.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A record of the cases topic, as raw bytes. It is never modified.
 *
 * @param valueLength the value's original length, which is more than {@code value} holds if the source truncated it
 * @param log its {@link SourceLog} as a header's value; null if its topic has no id, or state before format 4 held it
 */
public record KafkaRecord(
        TopicPartitionOffset position,
        long timestamp,
        byte @Nullable [] key,
        byte @Nullable [] value,
        int valueLength,
        List<Header> headers,
        byte @Nullable [] log) {

    /** Of an oversized value, key or list of headers, this much is kept for its dead letter. */
    public static final int KEPT_OF_OVERSIZED = 1 << 20;

    /** What a header takes on the heap besides its bytes: itself, its name, two arrays and the references to it. */
    public static final int HEADER_OVERHEAD_BYTES = 128;

    private static final int KEY_AND_HEADER_BYTES = 64 << 10;

    /** Marks a record whose value was truncated. It is recognised by its class, so no producer can forge it. */
    record TruncationMarker(int fullLength) implements Header {
        @Override
        public String key() {
            return EscapeHeaders.TRUNCATED;
        }

        @Override
        public byte[] value() {
            return new byte[0];
        }
    }

    public static KafkaRecord of(ConsumerRecord<byte[], byte[]> polled, byte @Nullable [] log) {
        List<Header> headers = List.of(polled.headers().toArray());
        int length = RecordLimit.length(polled.value());
        for (Header header : headers) {
            if (header instanceof TruncationMarker marker) {
                length = marker.fullLength();
                headers =
                        headers.stream().filter(other -> !marker.equals(other)).toList();
            }
        }
        return new KafkaRecord(
                TopicPartitionOffset.of(polled),
                polled.timestamp(),
                polled.key(),
                polled.value(),
                length,
                headers,
                log);
    }

    /** An estimate of the heap that a record's contents take. */
    public static long heapBytes(byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {
        return RecordLimit.sizeOf(key, headers)
                + RecordLimit.length(value)
                + (long) HEADER_OVERHEAD_BYTES * headers.size();
    }

    public boolean hasWholeValue() {
        return valueLength == RecordLimit.length(value);
    }

    /** The header that names this record's log on its outputs, if that is known. */
    public List<Header> logHeader() {
        return log == null ? List.of() : List.of(new RecordHeader(EscapeHeaders.SOURCE_LOG, log));
    }

    /**
     * The key for keyBy. Records with the same Kafka key go to one subtask, in order, and so do the parts of one
     * upload. Other records are spread by their offsets. Savepoints hold these strings.
     */
    public String shuffleKey() {
        if (key != null) {
            return "k" + new String(key, ISO_8859_1);
        }
        return Part.of(headers) instanceof Part.Numbered part
                ? "u" + part.token()
                : "o" + position.partition() + "@" + position.offset();
    }

    /** Returns the rejection of a record whose key and headers are over their limit. */
    public Optional<Outcome.Rejected> oversizedKeyOrHeaders() {
        return keyAndHeaderBytes() <= KEY_AND_HEADER_BYTES
                ? Optional.empty()
                : Optional.of(new Outcome.Rejected(
                        ErrorCode.TOO_LARGE,
                        "the key and headers have " + keyAndHeaderBytes() + " bytes, but the limit is "
                                + KEY_AND_HEADER_BYTES + " (64 KiB)"));
    }

    /** Includes those that were {@link EscapeHeaders#DROPPED}. */
    public long keyAndHeaderBytes() {
        long bytes = RecordLimit.length(key);
        for (Header header : headers) {
            String dropped = header.key().equals(EscapeHeaders.DROPPED)
                    ? EscapeHeaders.text(List.of(header), EscapeHeaders.DROPPED).orElse("")
                    : null;
            bytes += dropped != null && dropped.matches("[1-9]\\d{0,9}") ? Long.parseLong(dropped) : bytesOf(header);
        }
        return bytes;
    }

    /** An empty header counts as one byte, so that the limit on their bytes also limits their number. */
    static long bytesOf(Header header) {
        return Math.max(1, Utils.utf8Length(header.key()) + RecordLimit.length(header.value()));
    }
}
