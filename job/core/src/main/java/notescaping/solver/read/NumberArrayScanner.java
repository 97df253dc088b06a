package notescaping.solver.read;

/**
 * Skips through JSON arrays of numbers eight bytes at a time. They make up most of a document, and code that only
 * matches brackets need not look at each byte.
 */
public final class NumberArrayScanner {
    private NumberArrayScanner() {}

    /**
     * Whether the next eight bytes are only digits, commas and square brackets, and close fewer than {@code depth}
     * arrays.
     */
    public static boolean isAt(ByteText json, int offset, int depth) {
        if (offset > json.end() - Long.BYTES) {
            return false;
        }
        long word = json.bytes().getLong(offset);
        long closing = Digits.marks(word, ']');
        return Digits.others(word) == (closing | Digits.marks(word, '[') | Digits.marks(word, ','))
                && Long.bitCount(closing) < depth;
    }

    /** Returns how many more arrays the next eight bytes open than they close. */
    public static int nesting(ByteText json, int offset) {
        long word = json.bytes().getLong(offset);
        return Long.bitCount(Digits.marks(word, '[')) - Long.bitCount(Digits.marks(word, ']'));
    }
}
