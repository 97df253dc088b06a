package notescaping.job.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import notescaping.printable.Printable;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import notescaping.record.RecordLimit;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.Spot;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Builds dead letters: the input record unchanged, with headers added that give the fault and the record's source. */
final class DeadLetterFactory {
    private final String topic;
    private final RecordLimit limit;
    private final int maxSize;

    DeadLetterFactory(String topic, RecordLimit limit, int maxSize) {
        this.topic = topic;
        this.limit = limit;
        this.maxSize = maxSize;
    }

    /** {@code copies} is the {@link SourceParts} header, if the letter is to have one. */
    Output of(KafkaRecord input, Outcome.Rejected why, List<String> ids, List<Header> copies) {
        List<Header> own = join(
                input.headers().stream()
                        .filter(header -> !EscapeHeaders.describesFailure(header))
                        .toList(),
                join(
                        ids.stream()
                                .map(id -> EscapeHeaders.of(EscapeHeaders.CASE_ID, id))
                                .toList(),
                        copies));
        List<Header> headers = join(own, failure(input, why, why.message()));
        boolean whole = input.valueLength() == RecordLimit.length(input.value());
        return whole && input.valueLength() <= limit.roomForValue(input.key(), headers)
                ? new Output(topic, input.key(), input.value(), headers)
                : truncated(input, own, why);
    }

    /**
     * Shrinks a letter to fit its topic. It cuts the value first, then drops the input's headers, then cuts the key,
     * and last the message.
     */
    private Output truncated(KafkaRecord input, List<Header> own, Outcome.Rejected why) {
        List<Header> truncated = List.of(EscapeHeaders.of(EscapeHeaders.TRUNCATED, input.valueLength()));
        List<Header> added = join(failure(input, why, why.message()), truncated);
        for (int length = why.message().length() / 2; limit.roomForValue(null, added) < 0 && length > 3; length /= 2) {
            added = join(failure(input, why, Printable.shortened(why.message(), length)), truncated);
        }
        byte[] key = head(input.key(), limit.roomForValue(null, added));
        List<Header> headers = join(own, added);
        if (limit.roomForValue(key, headers) < 0) {
            List<Header> ours = join(own.stream().filter(EscapeHeaders::isOurs).toList(), added);
            if (limit.roomForValue(key, ours) < 0) {
                ours = ours.stream()
                        .filter(header -> !header.key().equals(EscapeHeaders.CASE_ID))
                        .toList();
            }
            headers = limit.roomForValue(key, ours) < 0 ? added : ours;
        }
        return new Output(topic, key, head(input.value(), limit.roomForValue(key, headers)), headers);
    }

    private List<Header> failure(KafkaRecord input, Outcome.Rejected why, String message) {
        List<Header> headers = new ArrayList<>(List.of(
                EscapeHeaders.of(EscapeHeaders.ERROR_CODE, why.code()),
                EscapeHeaders.of(EscapeHeaders.ERROR_MESSAGE, message)));
        headers.addAll(input.position().asSource());
        headers.add(EscapeHeaders.of(EscapeHeaders.SOURCE_TIMESTAMP, input.timestamp()));
        headers.addAll(input.logHeader());
        Spot spot = why.spot();
        if (spot != null) {
            headers.add(EscapeHeaders.of(EscapeHeaders.ERROR_POSITION, spot.line() + ":" + spot.column()));
        }
        if (why.code() == ErrorCode.OUT_OF_RANGE) {
            headers.add(EscapeHeaders.of(EscapeHeaders.ERROR_MAX_SIZE, maxSize));
        }
        return headers;
    }

    private static byte @Nullable [] head(byte @Nullable [] bytes, int most) {
        return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
    }

    private static List<Header> join(List<Header> first, List<Header> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
