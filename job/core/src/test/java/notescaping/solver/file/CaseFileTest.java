package notescaping.solver.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import notescaping.solver.Outcome;
import notescaping.solver.Samples;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.rules.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFileTest {
    private static final String GOOD = Samples.JSON;

    private static List<String> lines(byte[] file) throws IOException {
        List<String> lines = new ArrayList<>();
        DocumentSolver solver = new DocumentSolver(Limits.DEFAULT_MAX_SIZE);
        for (Piece piece : CaseFile.read("f", new ByteArrayInputStream(file))) {
            Outcome outcome = solver.solve(piece.document());
            lines.add(piece.id() + " "
                    + (outcome instanceof Outcome.Rejected rejected
                            ? rejected.code() + " " + piece.inFile(rejected).message()
                            : Samples.solutions(outcome).get(0).answer()));
        }
        return lines;
    }

    private static List<String> lines(String file) throws IOException {
        return lines(file.getBytes(UTF_8));
    }

    @Test
    void aBadCaseOfTextSpoilsOnlyItselfAndIsPlacedInTheFile() throws IOException {
        String file = "4\n" + Samples.TEXT + Samples.TEXT.replace("17", "x")
                + "2 200000\n1 1 1 1 1 2 2 1 2 2 1 1 y 1 1 2 2 1";

        assertThat(lines(file))
                .containsExactly(
                        "f#1 16",
                        "f#2 SYNTAX case 2, floor 2, line 8, column 3: 'x' is not a whole number",
                        "f#3 OUT_OF_RANGE case 3: rooms is 200000, but must be from 2 to 100000 (--max-size sets the most)",
                        "f#4 SYNTAX case 4, floor 2, line 13, column 25: 'y' is not a whole number");
    }

    @Test
    void textThatDoesNotCutIntoItsCountIsRejectedWhole() throws IOException {
        assertThat(lines("3\n" + Samples.TEXT + Samples.TEXT))
                .singleElement()
                .asString()
                .startsWith("f#1 COUNT_MISMATCH case 3");
    }

    @Test
    void aLineBrokenAtAnyByteSpoilsOnlyItself() throws IOException {
        for (int length = 1; length < GOOD.length(); length++) {
            for (String broken : List.of(GOOD.substring(0, length), GOOD.substring(length))) {
                List<String> lines = lines(String.join("\n", broken, GOOD, broken, GOOD, GOOD, broken));

                assertThat(lines)
                        .as(broken)
                        .extracting(line -> line.substring(4, 6))
                        .containsExactly("SY", "16", "SY", "16", "16", "SY");
            }
        }
    }

    @Test
    void anArraysElementsAreItsCases() throws IOException {
        assertThat(lines("[" + GOOD + ", 7,\n{\"id\":\"mine\",\"floors\":x}," + GOOD + "]"))
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("f#1 16"),
                        line -> assertThat(line).startsWith("f#2 SYNTAX case 2, line 1, column " + (GOOD.length() + 4)),
                        line -> assertThat(line).startsWith("mine SYNTAX line 2, column"),
                        line -> assertThat(line).isEqualTo("f#4 16"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"[%s,%s", "[\n%s,\n%s\n", "[%s,%s,]"})
    void aBrokenArrayIsRejectedWhole(String layout) throws IOException {
        assertThat(lines(layout.formatted(GOOD, GOOD)))
                .singleElement()
                .asString()
                .startsWith("f#1 SYNTAX");
    }

    @Test
    void aStrayLineAmongJsonIsNamedAsSuch() throws IOException {
        assertThat(lines(GOOD + "\n???\n"))
                .containsExactly("f#1 16", "f#2 SYNTAX line 2, column 1: '???' is neither JSON nor contest text");
    }

    @Test
    void anEmptyFileIsOneRejection() throws IOException {
        assertThat(lines("")).singleElement().asString().startsWith("f#1 EMPTY");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void aFileMayHoldMoreCasesThanARecordAndMoreBytesThanAreKeptOnTheHeap(String charset) throws IOException {
        int count = 400_000;

        List<String> lines = lines((count + "\n" + Samples.TEXT.repeat(count)).getBytes(charset));

        assertThat(lines).hasSize(count).allMatch(line -> line.endsWith(" 16"));
    }
}
