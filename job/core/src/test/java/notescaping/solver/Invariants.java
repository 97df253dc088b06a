package notescaping.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import notescaping.solver.document.DocumentReader;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.file.CaseFile;
import notescaping.solver.file.OnePass;
import notescaping.solver.file.Piece;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.json.JsonCases;
import notescaping.solver.read.json.Nesting;
import notescaping.solver.read.json.PlainJson;
import notescaping.solver.rules.Limits;

/** What must hold for any bytes at all. The seeded tests and the fuzzer share it. */
final class Invariants {
    private Invariants() {}

    static void check(byte[] document) throws IOException {
        check(document, CasePointer.NONE);
    }

    static void check(byte[] document, CasePointer pointer) throws IOException {
        DocumentSolver solver = new DocumentSolver(Limits.DEFAULT_MAX_SIZE, pointer);
        Outcome outcome = solver.solve(document);
        if (outcome instanceof Outcome.Rejected rejected) {
            assertThat(DocumentReader.faultBehind(rejected, document, pointer).map(Refusal::plain))
                    .as("found again")
                    .hasValueSatisfying(again -> assertThat(again.spot()).isEqualTo(rejected.spot()));
            assertThat(rejected.message()).isNotBlank().hasSizeLessThanOrEqualTo(500);
            assertThat(rejected.message().chars()).noneMatch(Character::isISOControl);
        }
        checkAsFile(CaseFile.read("f", new ByteArrayInputStream(document), pointer), solver, outcome);
        checkFastJson(document);
    }

    /** Slicing never changes the answers to a valid document, and neither does reading it in one pass. */
    private static void checkAsFile(CaseFile file, DocumentSolver solver, Outcome whole) {
        List<Solution> solutions = new ArrayList<>();
        int pieces = 0;
        for (Piece piece : file) {
            pieces++;
            assertThat(piece.id()).hasSizeLessThanOrEqualTo(2 * Limits.ID_CHARACTERS);
            Outcome outcome = piece.solve(solver);
            if (outcome instanceof Outcome.Rejected rejected) {
                assertThat(piece.inFile(rejected).code()).isEqualTo(rejected.code());
            } else {
                solutions.addAll(Samples.solutions(outcome));
            }
        }
        assertThat(pieces).isPositive();
        assertThat(describe(file.withIds())).isEqualTo(describe(file));
        if (whole instanceof Outcome.Solved) {
            assertThat(solutions).isEqualTo(Samples.solutions(whole));
        }
        List<String> inOnePass = OnePass.answers(file, solver, 1);
        if (inOnePass != null) {
            assertThat(String.join("", inOnePass).lines())
                    .isEqualTo(solutions.stream().map(Solution::answer).toList());
        }
    }

    private static List<String> describe(Iterable<Piece> pieces) {
        List<String> described = new ArrayList<>();
        pieces.forEach(piece -> described.add(piece.id() + " " + Arrays.hashCode(piece.document())));
        return described;
    }

    /** Whatever the fast JSON reader accepts, the full one reads the same. */
    private static void checkFastJson(byte[] document) {
        CaseFunction<String> describe = (id, building) -> id + " " + Samples.asText(new Building(building));
        List<String> fast = new PlainJson(Limits.DEFAULT_MAX_SIZE).read(Text.of(document), describe);
        if (fast != null) {
            assertThat(JsonCases.read(
                            Text.of(document), Nesting.NONE, Limits.DEFAULT_MAX_SIZE, describe, value -> List.of()))
                    .isEqualTo(fast);
        }
    }
}
