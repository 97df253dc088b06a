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

/** A fault in a document, as data until someone asks for its words. Bad input is routine, so it has no stack trace. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String SIZE_ADVICE = " (--max-size sets the most)";
    private static final String LONE_LINE_ADVICE = "; this is a single line: if it came from a console producer, which"
            + " sends one record a line, send the file whole instead, with 'escape publish FILE' or 'kcat -P FILE'";

    private final ErrorCode code;
    private final transient Where where;
    private final String what;
    private final @Nullable Violation violation;
    private final Setting setting;

    /** What stands around the fault. */
    private enum Setting {
        DOCUMENT,
        LONE_LINE,
        ENVELOPE
    }

    public Refusal(ErrorCode code, String what) {
        this(code, Where.DOCUMENT, what);
    }

    public Refusal(ErrorCode code, Where where, String what) {
        this(code, where, what, null, Setting.DOCUMENT);
    }

    private Refusal(ErrorCode code, Where where, String what, @Nullable Violation violation, Setting setting) {
        super(what, null, false, false);
        this.code = code;
        this.where = where;
        this.what = what;
        this.violation = violation;
        this.setting = setting;
    }

    public static Refusal of(Violation violation, int caseNumber, String written, Spot spot) {
        return new Refusal(
                violation.kind() == Violation.Kind.DIRECTION ? ErrorCode.LADDER_NOT_UPWARD : ErrorCode.OUT_OF_RANGE,
                Where.inCase(caseNumber, violation.slot()).pointing(spot),
                violation.slot().name() + " is " + written + ", but " + violation.rule(),
                violation,
                Setting.DOCUMENT);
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
        return new Refusal(trueCode, where, what + "; " + hint, violation, setting);
    }

    /** Whether the document is one line that is no whole case, as a console producer sends. */
    public Refusal inLoneLine(boolean lone) {
        return new Refusal(code, where, what, violation, lone ? Setting.LONE_LINE : Setting.DOCUMENT);
    }

    /** A fault in what an envelope or a string holds, placed in the text around that. */
    public Refusal within(Text outer, ToIntFunction<Spot> offsetThere) {
        Spot spot = where.spot() == null ? null : outer.spot(offsetThere.applyAsInt(where.spot()));
        return new Refusal(
                code,
                new Where(where.caseNumber(), where.owner(), spot, where.spelled()),
                what,
                violation,
                Setting.ENVELOPE);
    }

    /** A fault in a copy with parts blanked, shown with what stands around it in the original. */
    public Refusal seenIn(Text original) {
        Spot spot = where.spot() == null ? null : original.spot(original.offsetOf(where.spot()));
        return movedTo(new Where(where.caseNumber(), where.owner(), spot, where.spelled()));
    }

    public boolean isWrapped() {
        return setting == Setting.ENVELOPE;
    }

    public Refusal movedTo(Where other) {
        return new Refusal(code, other, what, violation, setting);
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

    /** For a caller of the library, who has neither options nor commands. */
    public Outcome.Rejected plain() {
        return new Outcome.Rejected(code, where.heading() + what, where.spot());
    }

    /** For a user of the job or the commands. */
    public Outcome.Rejected advised() {
        String advice =
                (size().isPresent() ? SIZE_ADVICE : "") + (setting == Setting.LONE_LINE ? LONE_LINE_ADVICE : "");
        return new Outcome.Rejected(code, where.heading() + what + advice, where.spot());
    }
}
