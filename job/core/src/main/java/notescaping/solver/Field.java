package notescaping.solver;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a case. */
enum Field {
    ID("id"),
    FLOORS("floors"),
    ROOMS("rooms"),
    FLOOR_COSTS("floorCosts"),
    LADDERS("ladders");

    static final List<Field> ALL = List.of(values());

    private final String jsonName;

    /** The name in its quotes, as two little-endian words, and the bits of each that it fills. */
    private final long head;

    private final long tail;
    private final long headMask;
    private final long tailMask;

    Field(String jsonName) {
        this.jsonName = jsonName;
        byte[] quoted = "\"".concat(jsonName).concat("\"").getBytes(US_ASCII);
        ByteBuffer words =
                ByteBuffer.wrap(Arrays.copyOf(quoted, 2 * Long.BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        this.head = words.getLong();
        this.tail = words.getLong();
        this.headMask = maskOf(head);
        this.tailMask = maskOf(tail);
    }

    /** The field that a JSON name means, in any letter case, with or without separators. */
    static @Nullable Field named(String name) {
        String letters = name.replace("_", "").replace("-", "").replace(" ", "");
        for (Field field : ALL) {
            if (field.jsonName.equalsIgnoreCase(letters)) {
                return field;
            }
        }
        return null;
    }

    @SuppressWarnings("EnumOrdinal") // A set of fields that allocates nothing.
    int bit() {
        return 1 << ordinal();
    }

    String jsonName() {
        return jsonName;
    }

    /** Whether these sixteen bytes begin with the exact name in quotes. */
    boolean isQuotedIn(long firstWord, long secondWord) {
        return (firstWord & headMask) == head && (secondWord & tailMask) == tail;
    }

    private static long maskOf(long word) {
        return word == 0 ? 0 : -1L >>> (Long.numberOfLeadingZeros(word) & -Byte.SIZE);
    }
}
