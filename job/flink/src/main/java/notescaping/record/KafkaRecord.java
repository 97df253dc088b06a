package notescaping.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A record of the cases topic, as raw bytes. Nothing changes one once it is made.
 *
 * @param valueLength the value's full length, which is more than it holds if the source cut it
 */
public record KafkaRecord(
        Origin origin,
        long timestamp,
        byte @Nullable [] key,
        byte @Nullable [] value,
        int valueLength,
        List<Header> headers) {

    /** The length of a record that was too large to unpack. Only its place is known. */
    public static final int UNKNOWN_LENGTH = Integer.MAX_VALUE;

    /**
     * Brings together the records of one key, which keeps them in order, and the parts of one upload. The rest are
     * spread by where they stood. Savepoints hold these strings.
     */
    public String shuffleKey() {
        if (key != null) {
            return "k" + new String(key, ISO_8859_1);
        }
        return Part.of(headers) instanceof Part.Numbered part
                ? "u" + part.token()
                : "o" + origin.partition() + "@" + origin.offset();
    }

    public long keyAndHeaderBytes() {
        long bytes = RecordLimit.length(key);
        for (Header header : headers) {
            bytes += Utils.utf8Length(header.key()) + RecordLimit.length(header.value());
        }
        return bytes;
    }
}
