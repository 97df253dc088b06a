package notescaping.solver.read;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.Spot;
import notescaping.solver.rules.Limits;
import notescaping.solver.rules.Violation;
import org.jspecify.annotations.Nullable;

/**
 * A fault in a document, with its code and location as data. It becomes an {@link Outcome.Rejected} at the API's edge.
 * Bad input is routine, so it has no stack trace.
 */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String SIZE_ADVICE = " (--max-size sets the most)";

    private final ErrorCode code;
    private final transient Where where;
    private final String what;
    private final @Nullable Violation violation;
    private final Advice advice;
    private final boolean wrapped;

    /** Advice that is added to the message for users of the job and the commands, but not of the library. */
    public enum Advice {
        NONE(""),
        POINT_AT_CASE("; if the case lies inside a field, say where with --case-at POINTER"),
        CHECK_POINTER(" (--case-at says where to look)"),
        GIVE_REGISTRY("; where it is a record's or a file's whole value, pass --schema-registry URL"),
        SEND_WHOLE("; this is a single line: if it came from a console producer, which sends one record a line, send"
                + " the file whole instead, with 'escape publish FILE' or 'kcat -P FILE'");

        private final String words;

        Advice(String words) {
            this.words = words;
        }
    }

    public Refusal(ErrorCode code, String what) {
        this(code, Where.DOCUMENT, what);
    }

    public Refusal(ErrorCode code, Where where, String what) {
        this(code, where, what, null, Advice.NONE, false);
    }

    private Refusal(
            ErrorCode code, Where where, String what, @Nullable Violation violation, Advice advice, boolean wrapped) {
        super(what, null, false, false);
        this.code = code;
        this.where = where;
        this.what = what;
        this.violation = violation;
        this.advice = advice;
        this.wrapped = wrapped;
    }

    public static Refusal of(Violation violation, int caseNumber, String written, Spot spot) {
        return new Refusal(
                violation.kind() == Violation.Kind.DIRECTION ? ErrorCode.LADDER_NOT_UPWARD : ErrorCode.OUT_OF_RANGE,
                Where.inCase(caseNumber, violation.slot()).pointing(spot),
                violation.slot().name() + " is " + written + ", but " + violation.rule(),
                violation,
                Advice.NONE,
                false);
    }

    public static Refusal empty(String what) {
        return new Refusal(ErrorCode.EMPTY, what + "; expected at least one case, as JSON or contest text");
    }

    public static Refusal tooManyCases() {
        return new Refusal(
                ErrorCode.TOO_LARGE,
                "the document has more than " + Limits.CASES + " cases, the most for one record; split it");
    }

    public Where where() {
        return where;
    }

    /** The size of a building that was out of bounds, if that is the fault. */
    public OptionalInt size() {
        return violation != null && violation.kind() == Violation.Kind.SIZE
                ? OptionalInt.of(violation.value())
                : OptionalInt.empty();
    }

    public Refusal withHint(String hint) {
        return withHint(code, hint);
    }

    public Refusal withHint(ErrorCode trueCode, String hint) {
        return new Refusal(trueCode, where, what + "; " + hint, violation, advice, wrapped);
    }

    public Refusal with(Advice other) {
        return new Refusal(code, where, what, violation, other, wrapped);
    }

    /** Returns this fault for text that is part of something larger, where the advice on console producers is wrong. */
    public Refusal inPart() {
        return advice == Advice.SEND_WHOLE ? with(Advice.NONE) : this;
    }

    /** Returns this fault, found inside an envelope or a string, with its spot mapped to the outer text. */
    public Refusal within(Text outer, ToIntFunction<Spot> offsetThere) {
        Spot spot = where.spot() == null ? null : outer.spot(offsetThere.applyAsInt(where.spot()));
        return inPart().movedTo(new Where(where.caseNumber(), where.owner(), spot, where.spelled()));
    }

    /** Returns this fault, found in a cleaned copy, with its excerpt taken from the original text. */
    public Refusal seenIn(Text original) {
        Spot spot = where.spot() == null ? null : original.spot(original.offsetOf(where.spot()));
        return movedTo(new Where(where.caseNumber(), where.owner(), spot, where.spelled()));
    }

    /** Returns this fault, marked as lying in an envelope's payload rather than in the envelope. */
    public Refusal wrapped() {
        return new Refusal(code, where, what, violation, advice, true);
    }

    public boolean isWrapped() {
        return wrapped;
    }

    public Refusal movedTo(Where other) {
        return new Refusal(code, other, what, violation, advice, wrapped);
    }

    /** This fault, if it is the one that a reader with some bound on sizes rejected so. It takes that reader's words. */
    public Optional<Refusal> behind(Outcome.Rejected rejected) {
        String bound = size().isPresent() && violation != null ? violation.rule() : what;
        String claim = where.heading() + what.substring(0, what.length() - bound.length());
        if (rejected.code() != code || !rejected.message().startsWith(claim)) {
            return Optional.empty();
        }
        return Optional.of(
                size().isEmpty()
                        ? this
                        : new Refusal(
                                code,
                                where,
                                rejected.message().substring(where.heading().length())));
    }

    /** Returns the rejection for a caller of the library, with no advice on options or commands. */
    public Outcome.Rejected plain() {
        return new Outcome.Rejected(code, where.heading() + what, where.spot());
    }

    /** Returns the rejection for a user of the job or the commands, with advice. */
    public Outcome.Rejected advised() {
        String words = (size().isPresent() ? SIZE_ADVICE : "") + advice.words;
        return new Outcome.Rejected(code, where.heading() + what + words, where.spot());
    }
}
