package notescaping.job.solve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.kafka.OutputTopics;
import notescaping.printable.Printable;
import notescaping.record.DefaultIds;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import notescaping.record.RecordLimit;
import notescaping.record.ValueHeaders;
import notescaping.result.Result;
import notescaping.result.ResultEncoder;
import notescaping.solver.Answer;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.rules.Limits;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Builds the results of one input record. */
final class ResultFactory {
    /** An id's character takes at most six bytes in the JSON, and three more if the id is also the key. */
    private static final int BYTES_PER_ID_CHARACTER = 9;

    /** The limit on the key and headers, summed over a record's results. That is 2.6 KiB each for 100,000 cases. */
    private static final int REPEATED_BYTES = 256 << 20;

    private final String topic;
    private final RecordLimit limit;
    private final ResultEncoder encoder;
    private final KafkaRecord input;
    private List<Header> headers;
    private List<Header> lastHeaders;
    private @Nullable String fallbackId;

    /** For a value beside the input's key and the longest headers. It spares most results a count of their own. */
    private int room;

    ResultFactory(OutputTopics topics, ResultEncoder encoder, KafkaRecord input, List<Header> otherParts) {
        this.topic = topics.results();
        this.limit = topics.resultLimit();
        this.encoder = encoder;
        this.input = input;
        this.headers = input.headers().isEmpty()
                ? input.logHeader()
                : Stream.concat(inherited(), input.logHeader().stream()).toList();
        this.lastHeaders = otherParts.isEmpty()
                ? headers
                : Stream.concat(headers.stream(), otherParts.stream()).toList();
    }

    private Stream<Header> inherited() {
        return input.headers().stream()
                .filter(header -> !EscapeHeaders.isOurs(header) && !ValueHeaders.describesValue(header));
    }

    /** Returns the result of one case. The route is left out if it would not fit the topic. */
    Output of(List<Answer> answers, int index) {
        Answer answer = answers.get(index);
        String id = answer.id() != null ? answer.id() : fallbackId();
        Result result = new Result(id, index + 1, answers.size(), answer.solution(), input.position());
        byte[] key = input.key() != null ? input.key() : id.getBytes(UTF_8);
        List<Header> own = index < answers.size() - 1 ? headers : lastHeaders;
        byte[] value = encoder.encode(result, true);
        boolean fits = value.length + key.length <= room || limit.fits(key, value, own);
        return new Output(topic, key, fits ? value : encoder.encode(result, false), own);
    }

    /**
     * Returns the tombstone of a row, without the input's headers if they would not fit. It is empty if the key is too
     * long for the topic, which then has no answer under that key either.
     *
     * @param fault why the row was rejected; null if it was deleted
     */
    Optional<Output> tombstone(@Nullable ErrorCode fault) {
        List<Header> own = new ArrayList<>(input.position().asSource());
        if (fault != null) {
            own.add(EscapeHeaders.of(EscapeHeaders.ERROR_CODE, fault));
        }
        return Stream.of(headers, input.logHeader(), List.<Header>of())
                .map(more -> Stream.concat(more.stream(), own.stream()).toList())
                .filter(all -> limit.fits(input.key(), null, all))
                .map(all -> new Output(topic, input.key(), null, all))
                .findFirst();
    }

    /**
     * Returns the outcome unchanged, or a rejection if its answers can't all be written. A record gets all its results or
     * none.
     */
    Outcome rejectIfTooLarge(Outcome outcome) {
        if (!(outcome instanceof Outcome.Solved solved)) {
            return outcome;
        }
        List<Answer> answers = solved.answers();
        if (answers.isEmpty()) {
            return tombstone(null).isPresent() ? solved : tooLarge();
        }
        if (answers.size() > 1 && repeatedBytes(answers) > REPEATED_BYTES) {
            return new Outcome.Rejected(
                    ErrorCode.TOO_LARGE,
                    "its " + answers.size()
                            + " results would each repeat this record's key and headers, which comes to "
                            + repeatedBytes(answers)
                            + " bytes, but the limit is 256 MiB; shorten them, or split the document");
        }
        if (allFit(answers)) {
            return solved;
        }
        // Without our own headers, the results are matched to their records as those of older releases are.
        headers = inherited().toList();
        lastHeaders = headers;
        return allFit(answers) ? solved : tooLarge();
    }

    /** Counts the key twice for a case with no id, whose result also has the key as its id. */
    private long repeatedBytes(List<Answer> answers) {
        long nameless = answers.stream().filter(answer -> answer.id() == null).count();
        return answers.size() * RecordLimit.sizeOf(input.key(), inherited().toList())
                + nameless * Utils.utf8Length(Printable.of(fallbackId()));
    }

    private boolean allFit(List<Answer> answers) {
        room = limit.roomForValue(input.key(), lastHeaders);
        int longestId = Math.max(2 * Limits.ID_CHARACTERS, RecordLimit.length(input.key()));
        return encoder.fixedBytes() + BYTES_PER_ID_CHARACTER * longestId <= room
                || IntStream.range(0, answers.size())
                        .mapToObj(index -> of(answers, index))
                        .allMatch(output -> limit.fits(output.key(), output.value(), output.headers()));
    }

    private Outcome.Rejected tooLarge() {
        return new Outcome.Rejected(
                ErrorCode.TOO_LARGE,
                "with this id, key and headers, a result would not fit the " + limit.bytes() + " bytes that " + topic
                        + " takes; shorten them, or raise its max.message.bytes");
    }

    private String fallbackId() {
        if (fallbackId == null) {
            fallbackId = DefaultIds.of(input.key(), input.position());
        }
        return fallbackId;
    }
}
