package notescaping.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import notescaping.kafka.Part;
import notescaping.kafka.RecordLimit;
import notescaping.solver.Origin;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A record on its way from Kafka or to it, as raw bytes. Nothing changes one once it is made.
 *
 * @param origin where an input stood; for an output, only the topic counts
 * @param valueLength the value's full length, which is more than it holds if the {@link FetchGuard} cut it
 */
record KafkaRecord(
        Origin origin,
        long timestamp,
        byte @Nullable [] key,
        byte @Nullable [] value,
        int valueLength,
        List<Header> headers) {

    static KafkaRecord output(Origin topic, byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {
        return new KafkaRecord(topic, -1, key, value, RecordLimit.length(value), headers);
    }

    /** Stands for a topic where an output's partition and offset are still to come. */
    static Origin anywhereIn(String topic) {
        return new Origin(topic, -1, -1);
    }

    /**
     * Brings together the records of one key, which keeps them in order, and the parts of one upload. The rest are
     * spread by where they stood. Savepoints hold these strings.
     */
    String shuffleKey() {
        if (key != null) {
            return "k" + new String(key, ISO_8859_1);
        }
        return Part.of(headers) instanceof Part.Numbered part
                ? "u" + part.token()
                : "o" + origin.partition() + "@" + origin.offset();
    }

    long keyAndHeaderBytes() {
        long bytes = RecordLimit.length(key);
        for (Header header : headers) {
            bytes += Utils.utf8Length(header.key()) + RecordLimit.length(header.value());
        }
        return bytes;
    }
}
