package notescaping.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A record of the dead-letter topic, without its value, which can be large.
 *
 * @param position the letter's own position
 * @param time when the job wrote it
 * @param source the position of the rejected record
 * @param code kept as text, since a later release may have codes that this one does not know
 */
public record DeadLetter(
        TopicPartitionOffset position,
        Instant time,
        TopicPartitionOffset source,
        String code,
        byte @Nullable [] key,
        List<Header> headers) {

    /** How releases before 1.2.0, which had no header for it, gave the --max-size in a message. */
    private static final Pattern OLD_MAX_SIZE = Pattern.compile("(?<=must be from [12] to )\\d+(?=.*--max-size)");

    /** Returns empty if the record is not a dead letter. */
    public static Optional<DeadLetter> of(ConsumerRecord<byte[], byte[]> record) {
        List<Header> headers = List.of(record.headers().toArray());
        return TopicPartitionOffset.sourceOf(headers)
                .flatMap(source -> EscapeHeaders.text(headers, EscapeHeaders.ERROR_CODE)
                        .map(code -> new DeadLetter(
                                TopicPartitionOffset.of(record),
                                Instant.ofEpochMilli(record.timestamp()),
                                source,
                                code,
                                record.key(),
                                headers)));
    }

    /** How the commands name it: its partition and offset, as in "0:41". */
    public String name() {
        return position.partition() + ":" + position.offset();
    }

    /** The id that the record's key or position gives it. */
    public String id() {
        return DefaultIds.of(key, source);
    }

    /** The own ids of the record's cases, as far as the job could read them. */
    public List<String> caseIds() {
        return headers.stream()
                .filter(header -> header.key().equals(EscapeHeaders.CASE_ID) && header.value() != null)
                .map(header -> new String(header.value(), UTF_8))
                .toList();
    }

    public boolean hasId(String id) {
        return id().equals(id) || caseIds().contains(id);
    }

    public String message() {
        return header(EscapeHeaders.ERROR_MESSAGE).orElse("");
    }

    public Outcome.Rejected rejection() {
        return Stream.of(ErrorCode.values())
                .filter(known -> known.name().equals(code))
                .findFirst()
                .map(known -> new Outcome.Rejected(known, message()))
                .orElseGet(() -> new Outcome.Rejected(ErrorCode.INTERNAL, code + ": " + message()));
    }

    /**
     * Returns a --max-size under which the record has the same fault. If the letter gives none, the sizes were not at
     * fault, and the largest will do.
     */
    public int maxSize() {
        return header(EscapeHeaders.ERROR_MAX_SIZE)
                .or(() -> OLD_MAX_SIZE
                        .matcher(message())
                        .results()
                        .map(MatchResult::group)
                        .findFirst())
                .filter(size -> size.matches("\\d{1,6}"))
                .map(Integer::parseInt)
                .orElse(Limits.LARGEST_MAX_SIZE);
    }

    public int replays() {
        return header(EscapeHeaders.REPLAYS)
                .filter(count -> count.matches("\\d{1,9}"))
                .map(Integer::parseInt)
                .orElse(0);
    }

    public boolean isTruncated() {
        return header(EscapeHeaders.TRUNCATED).isPresent();
    }

    public Optional<String> header(String name) {
        return EscapeHeaders.text(headers, name);
    }
}
