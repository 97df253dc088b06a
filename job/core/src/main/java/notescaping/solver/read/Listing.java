package notescaping.solver.read;

/** Eight bytes from within JSON's arrays of numbers. Those are most of a document, and whatever only looks for its shape can leap them. */
public final class Listing {
    private Listing() {}

    /** Whether eight bytes of only digits, commas and square brackets stand here, and fewer of those close than {@code depth}. */
    public static boolean isAt(Text json, int offset, int depth) {
        if (offset > json.end() - Long.BYTES) {
            return false;
        }
        long word = json.bytes().getLong(offset);
        long closing = Digits.marks(word, ']');
        return Digits.others(word) == (closing | Digits.marks(word, '[') | Digits.marks(word, ','))
                && Long.bitCount(closing) < depth;
    }

    /** How much deeper they end than they begin. */
    public static int nesting(Text json, int offset) {
        long word = json.bytes().getLong(offset);
        return Long.bitCount(Digits.marks(word, '[')) - Long.bitCount(Digits.marks(word, ']'));
    }
}
