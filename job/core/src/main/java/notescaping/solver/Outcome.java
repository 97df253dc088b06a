package notescaping.solver;

import java.util.List;
import notescaping.printable.Printable;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** The outcome of solving a document: an answer for each of its cases, or one rejection of the whole. */
public sealed interface Outcome {

    /** Every case was valid. The answers are in the order of the cases. */
    record Solved(List<Answer> answers) implements Outcome {}

    /**
     * The document was refused whole.
     *
     * @param message one printable line of at most 500 characters
     * @param spot where the fault stands, if it stands in one place
     */
    record Rejected(
            ErrorCode code, String message, @Nullable Spot spot) implements Outcome {
        public Rejected {
            message = Printable.shortened(message, Limits.MESSAGE_CHARACTERS);
        }

        public Rejected(ErrorCode code, String message) {
            this(code, message, null);
        }

        /** The rejection of a document of this many bytes, which is past the limit. */
        public static Rejected tooLarge(long bytes) {
            return new Rejected(
                    ErrorCode.TOO_LARGE,
                    "the document has " + bytes + " bytes, but the limit is " + Limits.DOCUMENT_BYTES + " (64 MiB)");
        }
    }
}
