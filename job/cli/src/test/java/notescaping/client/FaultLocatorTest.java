package notescaping.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.TopicPartitionOffset;
import notescaping.solver.Spot;
import notescaping.solver.envelope.CasePointer;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultLocatorTest {
    private static final byte[] DOCUMENT =
            "3\n2 9 1\n1 1\n1 1 2 2 1\n2 150000 1\n1 1\n1 1 2 2 1\n300000 400000 1\n".getBytes(UTF_8);

    private static DeadLetter letter(String code, String message, Header... more) {
        TopicPartitionOffset position = new TopicPartitionOffset("t", 0, 0);
        List<Header> headers = Stream.concat(
                        Stream.of(EscapeHeaders.of(EscapeHeaders.ERROR_MESSAGE, message)), Stream.of(more))
                .toList();
        return new DeadLetter(position, Instant.EPOCH, position, code, null, headers);
    }

    @Test
    void theHeadersServeWhateverTheMessageSays() {
        DeadLetter letter = letter(
                "OUT_OF_RANGE",
                "reworded",
                EscapeHeaders.of(EscapeHeaders.ERROR_POSITION, "5:3"),
                EscapeHeaders.of(EscapeHeaders.ERROR_MAX_SIZE, 120000));

        assertThat(FaultLocator.byHeader(letter, DOCUMENT)).contains(new Spot(5, 3, "2 ", "150000 1"));
        assertThat(letter.maxSize()).isEqualTo(120000);
    }

    @Test
    void aBinaryValueOrAMalformedHeaderHasNoSpot() {
        assertThat(FaultLocator.byHeader(
                        letter("SYNTAX", "", EscapeHeaders.of(EscapeHeaders.ERROR_POSITION, "1:1")),
                        new byte[] {0, 0, 0, 0, 1, 2, 4, 6}))
                .isEmpty();
        assertThat(FaultLocator.byHeader(
                        letter("SYNTAX", "", EscapeHeaders.of(EscapeHeaders.ERROR_POSITION, "99999999999:1")),
                        DOCUMENT))
                .isEmpty();
    }

    /** The messages are as the first release wrote them into dead letters. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        case 1: rooms is 9, but must be from 2 to 5 (--max-size sets the most)           | 2 | 3
        case 2: rooms is 150000, but must be from 2 to 100000 (--max-size sets the most) | 5 | 3
        case 3: floors is 300000, but must be from 2 to 200000 (--max-size sets the most) | 8 | 1
        case 3: rooms is 400000, but must be from 2 to 300000 (--max-size sets the most) | 8 | 8
        case 1: rooms is 9, but must be from 2 to 5; this string was read as base64 (--max-size sets the most) | 2 | 3
        """)
    void anOldLetterIsTracedToItsSpotWhateverTheMaxSizeWas(String message, int line, int column) {
        assertThat(FaultLocator.byReading(letter("OUT_OF_RANGE", message), DOCUMENT, CasePointer.NONE)
                        .orElseThrow())
                .extracting(Spot::line, Spot::column)
                .containsExactly(line, column);
        assertThat(FaultLocator.byReading(letter("INCOMPLETE", message), DOCUMENT, CasePointer.NONE))
                .isEmpty();
    }
}
