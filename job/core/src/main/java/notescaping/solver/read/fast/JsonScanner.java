package notescaping.solver.read.fast;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.Digits;

/**
 * Moves over the bytes of JSON, and checks what it passes. Methods take an offset, and return the offset after what they
 * passed, or {@link #GIVE_UP}.
 */
final class JsonScanner {
    static final int GIVE_UP = -1;

    /** Well within the full reader's limit on a name. */
    static final int LONGEST_NAME = 1024;

    private static final ByteText NO_TEXT = ByteText.of(new byte[0]);
    private static final long SPACES = 0x2020202020202020L;

    private ByteBuffer bytes = NO_TEXT.bytes();
    private int end;

    /** Whether the last string was ASCII with no escape. */
    boolean wasPlain;

    /** Whether a list is being read inside a string, which can't hold a line break or a quote. */
    boolean inString;

    void open(ByteText text) {
        bytes = text.bytes();
        end = text.end();
    }

    void close() {
        open(NO_TEXT);
    }

    ByteBuffer bytes() {
        return bytes;
    }

    int end() {
        return end;
    }

    /** The byte at this offset, or 0 past the end. */
    int at(int offset) {
        return offset < end ? bytes.get(offset) & 0xFF : 0;
    }

    /** The eight bytes from this offset on, the first in the lowest bits. */
    long wordAt(int offset) {
        return offset <= end - Long.BYTES ? bytes.getLong(offset) : lastWord(offset);
    }

    private long lastWord(int offset) {
        if (offset < end && end >= Long.BYTES) {
            return bytes.getLong(end - Long.BYTES) >>> (Byte.SIZE * (offset + Long.BYTES - end));
        }
        long word = 0;
        for (int i = end - 1; i >= offset; i--) {
            word = word << Byte.SIZE | at(i);
        }
        return word;
    }

    byte[] copy(int from, int to) {
        byte[] copy = new byte[to - from];
        bytes.get(from, copy);
        return copy;
    }

    int space(int from) {
        int at = from;
        for (int b = at(at);
                b <= ' ' && (b == ' ' || (!inString && (b == '\n' || b == '\r' || b == '\t')));
                b = at(at)) {
            at++;
        }
        return at;
    }

    /** Passes any space, and this mark. */
    int expect(int mark, int from) {
        if (from == GIVE_UP) {
            return GIVE_UP;
        }
        int at = at(from) == mark ? from : space(from);
        return at(at) == mark ? at + 1 : GIVE_UP;
    }

    /** Passes a value that nests at most this deep. */
    int value(int from, int levels) {
        return switch (at(from)) {
            case '"' -> string(from);
            case '{' -> levels == 0 ? GIVE_UP : members(from, '}', levels - 1);
            case '[' -> levels == 0 ? GIVE_UP : members(from, ']', levels - 1);
            case 'n' -> literal(from, "null");
            case 't' -> literal(from, "true");
            case 'f' -> literal(from, "false");
            default -> number(from);
        };
    }

    private int members(int from, int close, int levels) {
        int at = space(from + 1);
        if (at(at) == close) {
            return at + 1;
        }
        while (true) {
            at = close == '}' ? name(at) : at;
            at = at == GIVE_UP ? GIVE_UP : value(space(at), levels);
            int next = expect(',', at);
            if (next == GIVE_UP) {
                return expect(close, at);
            }
            at = space(next);
        }
    }

    /** Passes a plain name, and its colon. */
    int name(int quote) {
        int at = at(quote) == '"' ? string(quote) : GIVE_UP;
        return wasPlain && at - quote <= LONGEST_NAME ? expect(':', at) : GIVE_UP;
    }

    private int literal(int from, String word) {
        for (int i = 1; i < word.length(); i++) {
            if (at(from + i) != word.charAt(i)) {
                return GIVE_UP;
            }
        }
        return from + word.length();
    }

    int number(int from) {
        int start = at(from) == '-' ? from + 1 : from;
        int at = at(start) == '0' ? start + 1 : digits(start);
        if (at != GIVE_UP && at(at) == '.') {
            at = digits(at + 1);
        }
        if (at != GIVE_UP && (at(at) | ' ') == 'e') {
            at = digits(at(at + 1) == '+' || at(at + 1) == '-' ? at + 2 : at + 1);
        }
        return at;
    }

    private int digits(int from) {
        int at = from;
        int count;
        do {
            count = Digits.count(wordAt(at));
            at += count;
        } while (count == Long.BYTES);
        return at > from ? at : GIVE_UP;
    }

    /** It gives up on bytes that are not UTF-8, which make the full reader take the document for a legacy code page. */
    int string(int quote) {
        wasPlain = true;
        boolean ascii = true;
        for (int at = quote + 1; at != GIVE_UP; ) {
            long word = wordAt(at);
            long stops = Digits.marks(word, '"') | Digits.marks(word, '\\') | (((word - SPACES) | word) & Digits.TOPS);
            int count = Long.numberOfTrailingZeros(stops) >>> 3;
            if (stops == 0) {
                at += Long.BYTES;
                continue;
            }
            at += count;
            int b = Digits.after(word, count);
            if (b == '"') {
                return ascii || new String(copy(quote, at), UTF_8).indexOf('\uFFFD') < 0 ? at + 1 : GIVE_UP;
            }
            wasPlain = false;
            ascii &= b == '\\';
            at = b == '\\' ? escape(at) : b < ' ' ? GIVE_UP : at + 1;
        }
        return GIVE_UP;
    }

    private int escape(int backslash) {
        if (at(backslash + 1) != 'u') {
            return "\"\\/bfnrt".indexOf(at(backslash + 1)) < 0 ? GIVE_UP : backslash + 2;
        }
        for (int at = backslash + 2; at < backslash + 6; at++) {
            if (!HexFormat.isHexDigit(at(at))) {
                return GIVE_UP;
            }
        }
        return backslash + 6;
    }
}
