package notescaping.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What must hold for any bytes at all. The seeded tests and the fuzzer share it. */
final class Invariants {
    private static final Solver SOLVER = new Solver();

    private Invariants() {}

    static void check(byte[] document) throws IOException {
        Outcome outcome = SOLVER.solve(document);
        if (outcome instanceof Outcome.Rejected rejected) {
            assertThat(rejected.code()).isNotEqualTo(ErrorCode.INTERNAL);
            assertThat(rejected.message()).isNotBlank().hasSizeLessThanOrEqualTo(500);
            assertThat(rejected.message().chars()).noneMatch(Character::isISOControl);
        }
        checkAsFile(document, outcome);
        checkFastJson(document);
    }

    /** Cutting never changes the answers to a valid document. */
    private static void checkAsFile(byte[] document, Outcome whole) throws IOException {
        List<Solution> solutions = new ArrayList<>();
        int pieces = 0;
        for (Piece piece : CaseFile.read("f", new ByteArrayInputStream(document))) {
            pieces++;
            assertThat(piece.id()).isNotNull();
            Outcome outcome = SOLVER.solve(piece.document());
            if (outcome instanceof Outcome.Rejected rejected) {
                assertThat(piece.inFile(rejected).code()).isEqualTo(rejected.code());
            } else {
                solutions.addAll(Samples.solutions(outcome));
            }
        }
        assertThat(pieces).isPositive();
        if (whole instanceof Outcome.Solved) {
            assertThat(solutions).isEqualTo(Samples.solutions(whole));
        }
    }

    /** Whatever the fast JSON reader accepts, the full one reads the same. */
    private static void checkFastJson(byte[] document) {
        CaseFunction<String> describe = (id, building) -> id + " " + Samples.asText(building);
        List<String> fast = new PlainJson(Limits.DEFAULT_MAX_SIZE).read(Text.of(document), describe);
        if (fast != null) {
            assertThat(JsonCases.read(Text.of(document), Limits.DEFAULT_MAX_SIZE, describe))
                    .isEqualTo(fast);
        }
    }
}
