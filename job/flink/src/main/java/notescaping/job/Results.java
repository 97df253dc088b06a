package notescaping.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import notescaping.kafka.EscapeHeaders;
import notescaping.kafka.Ids;
import notescaping.kafka.RecordLimit;
import notescaping.solver.Answer;
import notescaping.solver.ErrorCode;
import notescaping.solver.Limits;
import notescaping.solver.Origin;
import notescaping.solver.Outcome;
import notescaping.solver.Result;
import org.apache.kafka.common.header.Header;

/** Makes the records of the results topic. */
final class Results {
    /** More than a result takes without its id and its route, even with the longest topic name. */
    private static final int FIXED_BYTES = 600;

    /** JSON escapes a character in at most six bytes, and as a key it takes at most three. */
    private static final int BYTES_PER_ID_CHARACTER = 9;

    private final Origin topic;
    private final RecordLimit limit;

    Results(String topic, RecordLimit limit) {
        this.topic = KafkaRecord.anywhereIn(topic);
        this.limit = limit;
    }

    /** The result of one of the input's cases, without its route if that would not fit. */
    KafkaRecord of(KafkaRecord input, List<Answer> answers, int index) {
        Result result = result(input, answers, index);
        byte[] key = key(input, result);
        List<Header> headers = headers(input);
        byte[] json = result.toJson();
        boolean fits = json.length <= limit.roomForValue(key, headers);
        return KafkaRecord.output(topic, key, fits ? json : result.toJsonWithoutRoute(), headers);
    }

    /** Asked before the first is written, as a record gets all its results or none. */
    boolean allFit(KafkaRecord input, List<Answer> answers) {
        int room = limit.roomForValue(input.key(), input.headers());
        int longestId = Math.max(2 * Limits.ID_CHARACTERS, RecordLimit.length(input.key()));
        if (FIXED_BYTES + BYTES_PER_ID_CHARACTER * longestId <= room) {
            return true;
        }
        for (int index = 0; index < answers.size(); index++) {
            KafkaRecord output = of(input, answers, index);
            if (output.valueLength() > limit.roomForValue(output.key(), output.headers())) {
                return false;
            }
        }
        return true;
    }

    Outcome.Rejected tooLarge() {
        return new Outcome.Rejected(
                ErrorCode.TOO_LARGE,
                "with this id, key and headers, a result would not fit the " + limit.bytes() + " bytes that "
                        + topic.topic() + " takes; shorten them, or raise its max.message.bytes");
    }

    private static Result result(KafkaRecord input, List<Answer> answers, int index) {
        Answer answer = answers.get(index);
        String id = answer.id() != null ? answer.id() : Ids.of(input.key(), input.origin());
        return new Result(id, index + 1, answers.size(), answer.solution(), input.origin());
    }

    private static byte[] key(KafkaRecord input, Result result) {
        return input.key() != null ? input.key() : result.id().getBytes(UTF_8);
    }

    private static List<Header> headers(KafkaRecord input) {
        return input.headers().isEmpty()
                ? input.headers()
                : input.headers().stream()
                        .filter(header -> !EscapeHeaders.isOurs(header))
                        .toList();
    }
}
