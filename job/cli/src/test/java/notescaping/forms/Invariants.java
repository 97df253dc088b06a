package notescaping.forms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import notescaping.file.CaseFile;
import notescaping.file.CaseSlice;
import notescaping.file.SinglePassSolver;
import notescaping.solver.Outcome;
import notescaping.solver.Samples;
import notescaping.solver.Solution;
import notescaping.solver.Spot;
import notescaping.solver.document.CaseIds;
import notescaping.solver.document.DocumentReader;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.fast.FastJsonReader;
import notescaping.solver.rules.Limits;

/** What must hold for any bytes at all. The seeded tests and the fuzzer share it. */
final class Invariants {
    /** It is kept from one document to the next, because it remembers the fields that it has seen. */
    private static final ThreadLocal<FastJsonReader> FAST =
            ThreadLocal.withInitial(() -> new FastJsonReader(Limits.DEFAULT_MAX_SIZE));

    private Invariants() {}

    static void check(byte[] document) throws IOException {
        check(document, CasePointer.NONE);
    }

    static void check(byte[] document, CasePointer pointer) throws IOException {
        DocumentSolver solver = new DocumentSolver(new ReadOptions(Limits.DEFAULT_MAX_SIZE, pointer));
        Outcome outcome = solver.solve(document);
        if (outcome instanceof Outcome.Rejected rejected) {
            assertThat(new DocumentReader(new ReadOptions(Limits.DEFAULT_MAX_SIZE, pointer))
                            .findFault(document)
                            .map(InvalidDocumentException::advised))
                    .contains(rejected);
            checkSpot(document, rejected.spot());
            assertThat(CaseIds.in(document, pointer)).doesNotHaveDuplicates();
            assertThat(rejected.message()).isNotBlank().hasSizeLessThanOrEqualTo(500);
            assertThat(rejected.message().chars()).noneMatch(Character::isISOControl);
        }
        checkAsFile(CaseFile.read("f", new ByteArrayInputStream(document), pointer), solver, outcome);
        checkFastJson(document);
    }

    /** A dead letter's line and column must lead back to the same spot. In ASCII, the excerpt is the same too. */
    private static void checkSpot(byte[] document, Spot spot) {
        if (spot != null) {
            Spot again =
                    DocumentReader.spotAt(document, spot.line(), spot.column()).orElseThrow();
            assertThat(List.of(again.line(), again.column())).containsExactly(spot.line(), spot.column());
            if (new String(document, ISO_8859_1).chars().allMatch(c -> c == '\n' || (c >= ' ' && c <= '~'))) {
                assertThat(again).isEqualTo(spot);
            }
        }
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
                assertThat(slice.inFile(rejected, Limits.DEFAULT_MAX_SIZE).code())
                        .isEqualTo(rejected.code());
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

    /** Whatever the fast JSON reader accepts, the full one reads the same. Returns whether it accepted this. */
    static boolean checkFastJson(byte[] document) {
        CaseFunction<String> describe = (id, building) -> id + " " + Samples.asText(Samples.buildingOf(building));
        List<String> fast = FAST.get().read(ByteText.of(document), describe);
        if (fast != null) {
            assertThat(DocumentReader.withoutFastReader(ReadOptions.DEFAULT).read(document, describe))
                    .isEqualTo(fast);
        }
        return fast != null;
    }
}
