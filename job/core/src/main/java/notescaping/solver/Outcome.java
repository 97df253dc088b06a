package notescaping.solver;

import java.util.List;
import notescaping.printable.Printable;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** The outcome of solving a document: an answer for each of its cases, or one rejection of the whole. */
public sealed interface Outcome {

    /**
     * Every case was valid.
     *
     * @param answers one for each case, in the order of the cases
     */
    record Solved(List<Answer> answers) implements Outcome {}

    /**
     * The whole document was rejected.
     *
     * @param code the kind of fault
     * @param message one printable line of at most 500 characters
     * @param spot where the fault is; null if it has no single position
     */
    record Rejected(
            ErrorCode code, String message, @Nullable Spot spot) implements Outcome {
        /**
         * Escapes the message, and cuts it to 500 characters.
         *
         * @param code the kind of fault
         * @param message what is wrong
         * @param spot where the fault is, or null
         */
        public Rejected {
            message = Printable.shortened(message, Limits.MESSAGE_CHARACTERS);
        }

        /**
         * A rejection with no position.
         *
         * @param code the kind of fault
         * @param message what is wrong
         */
        public Rejected(ErrorCode code, String message) {
            this(code, message, null);
        }

        /**
         * Rejects a document that is over the limit of 64 MiB.
         *
         * @param bytes the document's size
         * @return a rejection with the code {@link ErrorCode#TOO_LARGE}
         */
        public static Rejected tooLarge(long bytes) {
            return new Rejected(
                    ErrorCode.TOO_LARGE,
                    "the document has " + bytes + " bytes, but the limit is " + Limits.DOCUMENT_BYTES + " (64 MiB)");
        }
    }
}
