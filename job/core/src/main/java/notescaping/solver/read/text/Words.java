package notescaping.solver.read.text;

import java.nio.ByteBuffer;
import notescaping.solver.read.Digits;
import notescaping.solver.read.Text;
import notescaping.solver.read.WholeNumber;

/** A cursor over the words of contest text: what stands between white space and comments. */
final class Words {
    private static final long PLAIN_SPACES = 1L << ' ' | 1L << '\n' | 1L << '\r' | 1L << '\t';

    private final Text text;
    private int at;
    private int wordStart;

    Words(Text text, int offset) {
        this.text = text;
        this.at = offset;
    }

    /** A cursor on the first line that is no title. A title, such as "Input", holds no digit. */
    static Words belowTitles(Text text) {
        Words words = new Words(text, text.start());
        while (words.hasNext()) {
            int end = words.at;
            while (end < text.end() && !text.isLineBreak(end) && text.at(end) != '#') {
                int b = text.at(end++);
                if (Digits.is(b) || (b < ' ' && b != '\t')) {
                    return words;
                }
            }
            words.at = end;
        }
        return words;
    }

    int offset() {
        return at;
    }

    /** Where the word that {@link #next} passed begins. */
    int wordStart() {
        return wordStart;
    }

    String word() {
        return text.glimpse(wordStart, at);
    }

    /** Moves to the start of the next word, and says whether there is one. */
    boolean hasNext() {
        at = text.skipSpace(at);
        while (text.at(at) == '#') {
            at = text.skipSpace(text.endOfLine(at));
        }
        return at < text.end();
    }

    /** Passes the word that {@link #hasNext} found, and reads it as {@link WholeNumber} does. */
    long next() {
        wordStart = at;
        int value = 0;
        while (Digits.is(text.at(at)) && at - wordStart < Long.BYTES) {
            value = value * 10 + text.at(at++) - '0';
        }
        int digitsEnd = at;
        while (at < text.end() && text.spaceAt(at) == 0 && text.at(at) != '#') {
            at++;
        }
        return at == digitsEnd ? value : WholeNumber.parseTyped(text, wordStart, at);
    }

    /** Passes this many words, and says whether there were that many. */
    boolean skip(long count) {
        int[] ignored = new int[(int) Math.min(count, 1024)];
        for (long left = count; left > 0; ) {
            left -= readPlain(ignored, 0, (int) Math.min(left, ignored.length));
            if (left > 0) {
                if (!hasNext()) {
                    return false;
                }
                next();
                left--;
            }
        }
        return true;
    }

    /** Whether the next word begins a line of exactly three. */
    boolean atLineOfThree() {
        if (!hasNext()) {
            return false;
        }
        int end = at;
        Words ahead = new Words(text, at);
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
     * The hot loop: fills the array from {@code from} while the words are short runs of digits, eight bytes at a time.
     *
     * @return the index it got to; {@link #next} reads the word that stopped it
     */
    int readPlain(int[] numbers, int from, int to) {
        ByteBuffer bytes = text.bytes();
        int last = text.end() - Long.BYTES;
        int offset = at;
        int i = from;
        while (i < to && offset <= last) {
            long word = bytes.getLong(offset);
            int count = Digits.count(word);
            int after = Digits.after(word, count);
            if (after > ' ' || (PLAIN_SPACES >>> after & 1) == 0) {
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
