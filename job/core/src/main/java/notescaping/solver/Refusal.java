package notescaping.solver;

import org.jspecify.annotations.Nullable;

/** Carries a rejection out of a reader. Bad input is routine, so it has no stack trace. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Outcome.Rejected rejected;

    Refusal(ErrorCode code, String message) {
        this(code, message, null);
    }

    Refusal(ErrorCode code, String message, @Nullable Spot spot) {
        super(message, null, false, false);
        this.rejected = new Outcome.Rejected(code, message, spot);
    }

    static Refusal empty(String what) {
        return new Refusal(ErrorCode.EMPTY, what + "; expected at least one case, as JSON or contest text");
    }

    static Refusal tooManyCases() {
        return new Refusal(
                ErrorCode.TOO_LARGE,
                "the document has more than " + Limits.CASES + " cases, the most for one record; split it");
    }

    Outcome.Rejected rejected() {
        return rejected;
    }

    Refusal withHint(String hint) {
        return new Refusal(rejected.code(), rejected.message() + "; " + hint, rejected.spot());
    }
}
