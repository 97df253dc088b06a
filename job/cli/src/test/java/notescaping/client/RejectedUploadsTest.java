package notescaping.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.Part;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;

class RejectedUploadsTest {
    private long next;

    private DeadLetter letter(long source, int number, int total, String code, String message) {
        List<Header> headers = new ArrayList<>(new Part.Numbered("token", number, total).headers());
        headers.add(EscapeHeaders.of(EscapeHeaders.ERROR_MESSAGE, message));
        return new DeadLetter(
                new TopicPartitionOffset("letters", 0, next++),
                Instant.EPOCH,
                new TopicPartitionOffset("cases", 0, source),
                code,
                null,
                headers);
    }

    private static List<String> grouped(DeadLetter... letters) {
        RejectedUploads uploads = new RejectedUploads(List.of(letters));
        return Stream.of(letters)
                .map(uploads::of)
                .distinct()
                .map(upload -> upload.sources().stream()
                                .map(TopicPartitionOffset::offset)
                                .toList() + " " + upload.isWhole())
                .toList();
    }

    @Test
    void aTokenThatIsUsedAgainStartsAnotherUploadButARepeatedLetterDoesNot() {
        assertThat(grouped(
                        letter(1, 1, 2, "SYNTAX", "a"),
                        letter(0, 2, 2, "SYNTAX", "a"),
                        letter(0, 2, 2, "SYNTAX", "a"),
                        letter(2, 1, 2, "SYNTAX", "a"),
                        letter(3, 2, 2, "SYNTAX", "a")))
                .containsExactly("[0, 1] true", "[2, 3] true");
    }

    @Test
    void partsThatCameTooFarApartJoinAndOnesThatDisagreeDoNot() {
        assertThat(grouped(
                        letter(0, 1, 2, "INCOMPLETE", "missing: 2"), letter(1, 2, 2, "INCOMPLETE", "missing: 1"),
                        letter(2, 1, 1, "BAD_PART", "twice"), letter(3, 1, 1, "BAD_PART", "twice")))
                .containsExactly("[0, 1] true", "[2, 3] false");
    }
}
