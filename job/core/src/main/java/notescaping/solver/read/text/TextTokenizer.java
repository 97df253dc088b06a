package notescaping.solver.read.text;

import java.nio.ByteBuffer;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.Digits;
import notescaping.solver.read.WholeNumber;

/** Splits contest text into tokens, which white space and # comments separate, and parses them as numbers. */
final class TextTokenizer {

    private static final long PLAIN_SPACES = 1L << ' ' | 1L << '\n' | 1L << '\r' | 1L << '\t';

    /** After unusual spacing, this many tokens are read one by one before {@link #readPairs} is tried again. */
    private static final int SINGLE_READS = 256;

    private final ByteText text;
    private int at;
    private int tokenStart;
    private boolean onlyNumbers = true;

    TextTokenizer(ByteText text, int offset) {
        this.text = text;
        this.at = offset;
    }

    /** Returns a tokenizer at the first line that is not a title. A title, such as "Input", has no digit. */
    static TextTokenizer belowTitles(ByteText text) {
        TextTokenizer tokens = new TextTokenizer(text, text.start());
        while (tokens.hasNext()) {
            int end = tokens.at;
            while (end < text.end() && !text.isLineBreak(end) && text.at(end) != '#') {
                int b = text.at(end++);
                if (Digits.is(b) || (b < ' ' && b != '\t')) {
                    return tokens;
                }
            }
            tokens.at = end;
        }
        return tokens;
    }

    static boolean areNumbers(ByteText text) {
        TextTokenizer tokens = new TextTokenizer(text, text.start());
        tokens.skip(Long.MAX_VALUE);
        return tokens.wereNumbers();
    }

    int offset() {
        return at;
    }

    /** The offset of the token that {@link #next} last read. */
    int tokenStart() {
        return tokenStart;
    }

    String token() {
        return text.excerpt(tokenStart, at);
    }

    /** Moves to the start of the next token, and returns whether there is one. */
    boolean hasNext() {
        at = text.skipSpace(at);
        while (text.at(at) == '#') {
            at = text.skipSpace(text.endOfLine(at));
        }
        return at < text.end();
    }

    /** Consumes the token that {@link #hasNext} found, and parses it as {@link WholeNumber} does. */
    long next() {
        tokenStart = at;
        int value = 0;
        while (Digits.is(text.at(at)) && at - tokenStart < Long.BYTES) {
            value = value * 10 + text.at(at++) - '0';
        }
        int digitsEnd = at;
        while (at < text.end() && text.spaceAt(at) == 0 && text.at(at) != '#') {
            at++;
        }
        long parsed = at == digitsEnd ? value : WholeNumber.parseTyped(text, tokenStart, at);
        onlyNumbers &= WholeNumber.isValid(parsed);
        return parsed;
    }

    /** Skips this many tokens, and returns whether there were that many. */
    boolean skip(long count) {
        for (long left = skipPlain(count); left > 0; left = skipPlain(left - 1)) {
            if (!hasNext()) {
                return false;
            }
            next();
        }
        return true;
    }

    /**
     * Skips tokens of plain digits by counting their ends, eight bytes at a time. Returns how many are still to skip.
     */
    private long skipPlain(long count) {
        ByteBuffer bytes = text.bytes();
        long left = count;
        int offset = at;
        long digitBefore = 0;
        for (; offset <= text.end() - Long.BYTES; offset += Long.BYTES) {
            long word = bytes.getLong(offset);
            long spaces = Digits.others(word);
            long digits = spaces ^ Digits.TOPS;
            int ends = Long.bitCount(spaces & (digits << Byte.SIZE | digitBefore));
            if (ends >= left
                    || spaces != (Digits.marks(word, ' ') | Digits.marks(word, '\n') | Digits.marks(word, '\r'))) {
                break;
            }
            left -= ends;
            digitBefore = digits >>> (Long.SIZE - Byte.SIZE);
        }
        while (offset > at && Digits.is(text.at(offset - 1))) {
            offset--;
        }
        at = offset;
        return left;
    }

    /** Whether every token so far was a number. */
    boolean wereNumbers() {
        return onlyNumbers;
    }

    /** Whether the next token starts a line of exactly three tokens. */
    boolean atLineOfThree() {
        if (!hasNext()) {
            return false;
        }
        int end = at;
        TextTokenizer ahead = new TextTokenizer(text, at);
        for (int count = 1; count <= 3; count++) {
            ahead.next();
            boolean more = ahead.hasNext();
            while (end < ahead.at && !text.isLineBreak(end)) {
                end++;
            }
            if (!more || end < ahead.at) {
                return count == 3;
            }
        }
        return false;
    }

    /**
     * Fills the array from {@code from} on, for as long as the tokens are short runs of digits.
     *
     * @return the index that it reached; {@link #next} reads the token that stopped it
     */
    int readPlain(int[] numbers, int from, int to) {
        int i = from;
        while (true) {
            i = readPairs(numbers, i, to);
            int stop = Math.min(to, i + SINGLE_READS);
            i = readSingly(numbers, i, stop);
            if (i < stop || i == to) {
                return i;
            }
        }
    }

    /**
     * The hot loop: short numbers, each followed by one space. A number's offset depends on the length of the one
     * before, so the second of each pair is shifted into place instead of loaded, which saves a quarter of the time.
     */
    private int readPairs(int[] numbers, int from, int to) {
        ByteBuffer bytes = text.bytes();
        int last = text.end() - 2 * Long.BYTES;
        int offset = at;
        int i = from;
        for (; i < to - 1 && offset <= last; i += 2) {
            long first = bytes.getLong(offset);
            int firstBits = Digits.bitsBeforeSpace(first);
            long second = first >>> Byte.SIZE >>> firstBits | bytes.getLong(offset + Long.BYTES) << (56 - firstBits);
            int secondBits = Digits.bitsBeforeSpace(second);
            long firstDigits = Digits.align(first, firstBits);
            long secondDigits = Digits.align(second, secondBits);
            if ((Digits.aboveNine(firstDigits) | Digits.aboveNine(secondDigits)) != 0
                    || !arePlainSpaces((int) (first >>> firstBits) & 0xFF, (int) (second >>> secondBits) & 0xFF)) {
                break;
            }
            numbers[i] = Digits.sum(firstDigits);
            numbers[i + 1] = Digits.sum(secondDigits);
            offset += ((firstBits + secondBits) >>> 3) + 2;
        }
        at = offset;
        return i;
    }

    private static boolean arePlainSpaces(int a, int b) {
        return (a | b) < Long.SIZE && (PLAIN_SPACES >>> a & PLAIN_SPACES >>> b & 1) != 0;
    }

    private int readSingly(int[] numbers, int from, int to) {
        ByteBuffer bytes = text.bytes();
        int last = text.end() - Long.BYTES;
        int offset = at;
        int i = from;
        while (i < to && offset <= last) {
            long word = bytes.getLong(offset);
            int count = Digits.count(word);
            int after = Digits.after(word, count);
            if (!arePlainSpaces(after, after)) {
                break; // with eight digits the shift wraps, and "after" is the first of them
            }
            if (count > 0) {
                numbers[i++] = Digits.value(word, count);
            }
            offset += count + 1;
        }
        at = offset;
        return i;
    }
}
