package notescaping.job.start;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Function;
import java.util.zip.CRC32C;
import notescaping.record.DeadLetter;
import notescaping.record.DefaultIds;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.StoredResult;
import notescaping.solver.Answer;
import notescaping.solver.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Two-byte checksums of a record's outputs, small enough to keep for millions of records. Comparing one with the record
 * now at that offset shows whether the outputs really belong to it.
 */
final class OutputFingerprints {
    private OutputFingerprints() {}

    /**
     * The fingerprint of one result. A record's fingerprint is the sum over its results, so their order does not
     * matter.
     */
    static short ofResult(StoredResult result) {
        return of(result.index(), result.id(), result.answer());
    }

    static boolean fitsResults(short fingerprint, KafkaRecord record, Function<byte @Nullable [], Outcome> solver) {
        if (!(solver.apply(record.value()) instanceof Outcome.Solved solved)) {
            return false;
        }
        List<Answer> answers = solved.answers();
        String fallbackId = DefaultIds.of(record.key(), record.position());
        int sum = 0;
        for (int i = 0; i < answers.size(); i++) {
            Answer answer = answers.get(i);
            sum += of(
                    i + 1,
                    requireNonNullElse(answer.id(), fallbackId),
                    answer.solution().answer());
        }
        return (short) sum == fingerprint;
    }

    /** A truncated letter lacks the whole value, so its fingerprint is that of the original length. */
    static short ofDeadLetter(DeadLetter letter, byte @Nullable [] value) {
        return letter.header(EscapeHeaders.TRUNCATED)
                .map(OutputFingerprints::of)
                .orElseGet(() -> of(value));
    }

    /** Releases of state format 2 wrote Integer.MAX_VALUE as the length of a record that they could not decompress. */
    static boolean fitsDeadLetter(short fingerprint, KafkaRecord record) {
        return fingerprint == of(record.value())
                || fingerprint == of("" + record.valueLength())
                || fingerprint == of("" + Integer.MAX_VALUE);
    }

    private static short of(int index, String id, String answer) {
        return of(index + " " + answer + " " + id);
    }

    private static short of(String text) {
        return of(text.getBytes(UTF_8));
    }

    private static short of(byte @Nullable [] bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update(requireNonNullElse(bytes, new byte[0]));
        return (short) checksum.getValue();
    }
}
