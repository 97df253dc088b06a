package notescaping.solver.read;

import java.util.StringJoiner;
import notescaping.solver.Spot;
import notescaping.solver.rules.Slot;
import org.jspecify.annotations.Nullable;

/**
 * Where in a document a fault lies, as far as that is known.
 *
 * @param caseNumber from 1; 0 for the document as a whole
 * @param owner the part of the case, such as "ladder 3"; or empty
 * @param spelled whether the message gives the spot's line and column
 */
public record Where(int caseNumber, String owner, @Nullable Spot spot, boolean spelled) {
    public static final Where DOCUMENT = new Where(0, "", null, false);

    public static Where inCase(int caseNumber) {
        return new Where(caseNumber, "", null, false);
    }

    public static Where inCase(int caseNumber, Slot slot) {
        return new Where(caseNumber, slot.owner(), null, false);
    }

    /** Adds a spot, whose line and column the message will give. */
    public Where at(Spot place) {
        return new Where(caseNumber, owner, place, true);
    }

    /** Adds a spot that is marked in excerpts but left out of the message, which is clear without it. */
    public Where pointing(Spot place) {
        return new Where(caseNumber, owner, place, false);
    }

    /** Returns the start of the message, such as "case 2, ladder 3, line 8, column 5: ". */
    String heading() {
        StringJoiner parts = new StringJoiner(", ", "", ": ").setEmptyValue("");
        if (caseNumber > 0) {
            parts.add("case " + caseNumber);
        }
        if (!owner.isEmpty()) {
            parts.add(owner);
        }
        if (spelled && spot != null) {
            parts.add("line " + spot.line() + ", column " + spot.column());
        }
        return parts.toString();
    }
}
