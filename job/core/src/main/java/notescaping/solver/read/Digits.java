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
        return aboveNine(word ^ ZEROS);
    }

    /** The top bits of the bytes that are over 9. A carry can only come from one of those. */
    public static long aboveNine(long values) {
        return ((values + 0x76 * ONES) | values) & TOPS;
    }

    /** How many bits precede the first byte that lacks 0x10, which every digit has and no plain space; 0 if none does. */
    public static int bitsBeforeSpace(long word) {
        return Long.numberOfTrailingZeros(~word & 0x10 * ONES) & 56;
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

    /** The value of the first {@code count} digits, from 1 to 8 of them. */
    public static int value(long word, int count) {
        return sum(align(word, count << 3));
    }

    /** The values of the digits in the first {@code bits}, as eight digits with leading zeros. */
    public static long align(long word, int bits) {
        return (word ^ ZEROS) << -bits;
    }

    /** The number that eight digits' values make: by pairs, then fours, then all. */
    public static int sum(long digits) {
        long pairs = (digits * (10 * 256 + 1)) >>> 8 & 0x00FF00FF00FF00FFL;
        long fours = (pairs * (100 * 65536 + 1)) >>> 16 & 0x0000FFFF0000FFFFL;
        return (int) ((fours * (10_000L << 32 | 1)) >>> 32);
    }
}
