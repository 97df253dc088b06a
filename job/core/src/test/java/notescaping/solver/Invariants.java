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
import notescaping.solver.file.CaseSlice;
import notescaping.solver.file.SinglePassSolver;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.json.FastJsonReader;
import notescaping.solver.read.json.JacksonReader;
import notescaping.solver.read.json.Nesting;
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
            assertThat(DocumentReader.faultBehind(rejected, document, pointer).map(InvalidDocumentException::plain))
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
        int slices = 0;
        for (CaseSlice slice : file) {
            slices++;
            assertThat(slice.id()).hasSizeLessThanOrEqualTo(2 * Limits.ID_CHARACTERS);
            Outcome outcome = slice.solve(solver);
            if (outcome instanceof Outcome.Rejected rejected) {
                assertThat(slice.inFile(rejected).code()).isEqualTo(rejected.code());
            } else {
                solutions.addAll(Samples.solutions(outcome));
            }
        }
        assertThat(slices).isPositive();
        assertThat(describe(file.withIds())).isEqualTo(describe(file));
        if (whole instanceof Outcome.Solved) {
            assertThat(solutions).isEqualTo(Samples.solutions(whole));
        }
        List<String> inOnePass = SinglePassSolver.answers(file, solver, 1);
        if (inOnePass != null) {
            assertThat(String.join("", inOnePass).lines())
                    .isEqualTo(solutions.stream().map(Solution::answer).toList());
        }
    }

    private static List<String> describe(Iterable<CaseSlice> slices) {
        List<String> described = new ArrayList<>();
        slices.forEach(slice -> described.add(slice.id() + " " + Arrays.hashCode(slice.document())));
        return described;
    }

    /** Whatever the fast JSON reader accepts, the full one reads the same. */
    private static void checkFastJson(byte[] document) {
        CaseFunction<String> describe = (id, building) -> id + " " + Samples.asText(new Building(building));
        List<String> fast = new FastJsonReader(Limits.DEFAULT_MAX_SIZE).read(ByteText.of(document), describe);
        if (fast != null) {
            assertThat(JacksonReader.read(
                            ByteText.of(document), Nesting.NONE, Limits.DEFAULT_MAX_SIZE, describe, value -> List.of()))
                    .isEqualTo(fast);
        }
    }
}
