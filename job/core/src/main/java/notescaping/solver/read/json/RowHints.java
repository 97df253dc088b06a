package notescaping.solver.read.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import notescaping.solver.read.InvalidDocumentException;

/** Recognises what Debezium sends in place of a column's value, and names the setting that brings the value back. */
public final class RowHints {
    private static final String PLACEHOLDER = "__debezium_unavailable_value";
    private static final byte[] PLACEHOLDER_BYTES = PLACEHOLDER.getBytes(US_ASCII);

    /** In an array of integers, the placeholder has one element for each of its characters. */
    private static final int[] PLACEHOLDER_NUMBERS = PLACEHOLDER.chars().toArray();

    static final String UNAVAILABLE =
            "this is Debezium's placeholder for a large column that the update did not change;"
                    + " run ALTER TABLE ... REPLICA IDENTITY FULL, and update the row again";

    /** Debezium has no placeholder for an array of numerics, floats or smallints, and sends null. */
    public static final String MAYBE_UNAVAILABLE =
            "if the column has a value, it is large and the update did not change it:"
                    + " run ALTER TABLE ... REPLICA IDENTITY FULL";

    static final String NESTED_ARRAY = "Debezium can't send an array of two dimensions; store the ladders as jsonb";

    private RowHints() {}

    static boolean isPlaceholder(byte[] text) {
        return Arrays.equals(text, PLACEHOLDER_BYTES);
    }

    public static boolean isPlaceholder(BoundedIntList numbers) {
        return numbers.count() == PLACEHOLDER_NUMBERS.length && Arrays.equals(numbers.toArray(), PLACEHOLDER_NUMBERS);
    }

    /** Returns what is wrong with text that stands where a number belongs, if Debezium wrote it. */
    static Optional<String> forNumber(String text) {
        if (text.equals(PLACEHOLDER)) {
            return Optional.of(UNAVAILABLE);
        }
        // A word of four letters is base64 too.
        return Base64Decimal.isBase64(text) && !text.matches("[a-z]+")
                ? Optional.of("if it is a numeric in base64, the record does not give its scale: set the connector's"
                        + " decimal.handling.mode to string")
                : Optional.empty();
    }

    /** Returns the fault for a heartbeat, which holds only a time; empty for any other object. */
    static Optional<InvalidDocumentException> forHeartbeat(InvalidDocumentException fault, JsonFields fields) {
        return fields.byName().keySet().equals(Set.of("ts_ms"))
                ? Optional.of(fault.as(InvalidDocumentException.Event.NO_ROW)
                        .withHint("this is a Debezium heartbeat: route only the table's own topic to the cases topic"))
                : Optional.empty();
    }
}
