package notescaping.solver.read;

import java.util.StringJoiner;
import notescaping.solver.Spot;
import notescaping.solver.rules.FieldIndex;
import org.jspecify.annotations.Nullable;

/**
 * Where in a document a fault lies, as far as that is known.
 *
 * @param caseNumber from 1; 0 for the document as a whole
 * @param element the part of the case, such as "ladder 3"; or empty
 * @param showsLineAndColumn whether the message gives the spot's line and column
 */
public record FaultLocation(
        int caseNumber, String element, @Nullable Spot spot, boolean showsLineAndColumn) {
    public static final FaultLocation DOCUMENT = new FaultLocation(0, "", null, false);

    public static FaultLocation inCase(int caseNumber) {
        return new FaultLocation(caseNumber, "", null, false);
    }

    public static FaultLocation inCase(int caseNumber, FieldIndex fieldIndex) {
        return new FaultLocation(caseNumber, fieldIndex.element(), null, false);
    }

    /** Adds a spot, whose line and column the message will give. */
    public FaultLocation at(Spot spot) {
        return new FaultLocation(caseNumber, element, spot, true);
    }

    /** Adds a spot that is marked in excerpts but left out of the message, which is clear without it. */
    public FaultLocation withSpot(Spot spot) {
        return new FaultLocation(caseNumber, element, spot, false);
    }

    /** Returns the start of the message, such as "case 2, ladder 3, line 8, column 5: ". */
    public String heading() {
        StringJoiner parts = new StringJoiner(", ", "", ": ").setEmptyValue("");
        if (caseNumber > 0) {
            parts.add("case " + caseNumber);
        }
        if (!element.isEmpty()) {
            parts.add(element);
        }
        if (showsLineAndColumn && spot != null) {
            parts.add("line " + spot.line() + ", column " + spot.column());
        }
        return parts.toString();
    }
}
