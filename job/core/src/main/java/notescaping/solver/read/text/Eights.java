package notescaping.solver.read.text;

import java.nio.ByteBuffer;
import notescaping.solver.read.Digits;

/**
 * The hot loop of contest text: eight numbers at a time. Read one by one, each waits for the length of the last. Here the
 * ends of all eight are found first, so the processor can work on them side by side.
 */
final class Eights {
    static final int COUNT = 8;

    /** The most that eight numbers of seven digits take, with a space after each. */
    static final int BYTES = 64;

    static final long PLAIN_SPACES = 1L << ' ' | 1L << '\n' | 1L << '\r' | 1L << '\t';

    private Eights() {}

    /** Returns the offset after them; or -1, unless each is one to seven digits and one plain space. */
    static int read(ByteBuffer bytes, int from, int[] numbers, int index) {
        long ends = 0;
        for (int i = 0; i < BYTES; i += Long.BYTES) {
            ends |= gaps(bytes.getLong(from + i)) << i;
        }
        long faults = 0;
        int start = 0;
        for (int i = 0; i < COUNT; i++) {
            int end = Long.numberOfTrailingZeros(ends);
            long word = bytes.getLong(from + start);
            int count = Digits.count(word) & 7;
            int after = Digits.after(word, count);
            faults |= (count ^ (end - start)) | ((count - 1) >>> 31) | (after >>> 6) | (~PLAIN_SPACES >>> after & 1);
            numbers[index + i] = Digits.value(word, count);
            start = Math.min(end, BYTES - 1) + 1;
            ends &= ends - 1;
        }
        return faults == 0 ? from + start : -1;
    }

    /** A bit for each of the word's bytes that lacks 0x10, which every digit has and no plain space. */
    private static long gaps(long word) {
        return ((~word >>> 4 & 0x0101010101010101L) * 0x0102040810204080L) >>> 56;
    }
}
