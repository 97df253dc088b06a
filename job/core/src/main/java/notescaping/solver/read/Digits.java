package notescaping.solver.read;

/** Reads up to seven decimal digits at once from eight little-endian bytes. Every valid number has that few. */
public final class Digits {
    private static final long ZEROS = 0x3030303030303030L;

    private static final long ONES = 0x0101010101010101L;

    /** The top bit of each byte. */
    public static final long TOPS = 0x8080808080808080L;

    private Digits() {}

    public static boolean is(int b) {
        return b >= '0' && b <= '9';
    }

    /** How many of the word's bytes are digits before one is not: 0 to 8. */
    public static int count(long word) {
        return Long.numberOfTrailingZeros(others(word)) >>> 3;
    }

    /** The top bits of the bytes that are no digits. */
    public static long others(long word) {
        long values = word ^ ZEROS;
        // Adding 0x76 sets a byte's top bit from 10 on. A carry can only come from a byte that is not ASCII.
        return ((values + 0x76 * ONES) | values) & TOPS;
    }

    /** The top bits of the bytes that are this ASCII character. */
    public static long marks(long word, char mark) {
        long differences = word ^ (mark * ONES);
        return ~(((differences & ~TOPS) + ~TOPS) | differences) & TOPS;
    }

    /** The byte after the first {@code count}, which must be under 8. */
    public static int after(long word, int count) {
        return (int) (word >>> (count << 3)) & 0xFF;
    }

    /** The value of the first {@code count} digits, from 1 to 8 of them: by pairs, then fours, then all. */
    public static int value(long word, int count) {
        long digits = (word ^ ZEROS) << (Long.SIZE - (count << 3));
        long pairs = (digits * (10 * 256 + 1)) >>> 8 & 0x00FF00FF00FF00FFL;
        long fours = (pairs * (100 * 65536 + 1)) >>> 16 & 0x0000FFFF0000FFFFL;
        return (int) ((fours * (10_000L << 32 | 1)) >>> 32);
    }
}
