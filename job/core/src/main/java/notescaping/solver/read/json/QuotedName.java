package notescaping.solver.read.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import notescaping.solver.rules.CaseField;

/**
 * A field's name with its quotes, as two little-endian longs, so that {@link FastJsonReader} matches it in two
 * comparisons.
 *
 * @param bit the field's bit in a mask of the fields seen so far
 */
record QuotedName(CaseField field, int bit, int length, long head, long tail) {
    static QuotedName of(CaseField field) {
        byte[] quoted = "\"".concat(field.jsonName()).concat("\"").getBytes(US_ASCII);
        ByteBuffer words =
                ByteBuffer.wrap(Arrays.copyOf(quoted, 2 * Long.BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        return new QuotedName(
                field, 1 << CaseField.ALL.indexOf(field), quoted.length, words.getLong(), words.getLong());
    }

    boolean starts(long firstWord, long secondWord) {
        return (firstWord & maskOf(head)) == head && (secondWord & maskOf(tail)) == tail;
    }

    private static long maskOf(long word) {
        return word == 0 ? 0 : -1L >>> (Long.numberOfLeadingZeros(word) & -Byte.SIZE);
    }
}
