package notescaping.solver.read;

/**
 * Parses decimal digits eight bytes at a time, in a little-endian long that is called a word here. Every valid number
 * has at most seven digits, so one word holds it and its delimiter.
 */
public final class Digits {
    private static final long ZEROS = 0x3030303030303030L;

    private static final long ONES = 0x0101010101010101L;

    /** The top bit of each byte. */
    public static final long TOPS = 0x8080808080808080L;

    private Digits() {}

    public static boolean is(int b) {
        return b >= '0' && b <= '9';
    }

    /** Returns how many digits the word starts with, from 0 to 8. */
    public static int count(long word) {
        return Long.numberOfTrailingZeros(others(word)) >>> 3;
    }

    /** Returns a mask with the top bit set in each byte that is not a digit. */
    public static long others(long word) {
        return aboveNine(word ^ ZEROS);
    }

    /** Returns a mask with the top bit set in each byte above 9. Only such a byte can carry into the next. */
    public static long aboveNine(long values) {
        return ((values + 0x76 * ONES) | values) & TOPS;
    }

    /**
     * Returns how many bits come before the first byte with bit 0x10 clear, or 0 if there is none. Digits have that bit
     * set, and spaces, tabs and line breaks do not.
     */
    public static int bitsBeforeSpace(long word) {
        return Long.numberOfTrailingZeros(~word & 0x10 * ONES) & 56;
    }

    /** Returns a mask with the top bit set in each byte that equals this ASCII character. */
    public static long marks(long word, char mark) {
        long differences = word ^ (mark * ONES);
        return ~(((differences & ~TOPS) + ~TOPS) | differences) & TOPS;
    }

    /** The byte after the first {@code count}, which must be under 8. */
    public static int after(long word, int count) {
        return (int) (word >>> (count << 3)) & 0xFF;
    }

    /** The value of the first {@code count} digits, from 1 to 8 of them. */
    public static int value(long word, int count) {
        return sum(align(word, count << 3));
    }

    /** Converts the ASCII digits in the first {@code bits} bits to their values, padded to eight with leading zeros. */
    public static long align(long word, int bits) {
        return (word ^ ZEROS) << -bits;
    }

    /** Combines eight digit values into one number: first in pairs, then in fours, then all. */
    public static int sum(long digits) {
        long pairs = (digits * (10 * 256 + 1)) >>> 8 & 0x00FF00FF00FF00FFL;
        long fours = (pairs * (100 * 65536 + 1)) >>> 16 & 0x0000FFFF0000FFFFL;
        return (int) ((fours * (10_000L << 32 | 1)) >>> 32);
    }
}
