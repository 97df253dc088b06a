package notescaping.result;

import java.io.OutputStream;
import java.util.Arrays;

/** The bytes of one result. Unlike a ByteArrayOutputStream it takes no lock, and writes digits with no string between. */
final class ResultBuffer extends OutputStream {
    private static final int LONGEST_NUMBER = 20;

    private byte[] bytes = new byte[256];
    private int size;

    private void ensureRoom(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }

    @Override
    public void write(int b) {
        ensureRoom(1);
        bytes[size++] = (byte) b;
    }

    @Override
    public void write(byte[] more) {
        write(more, 0, more.length);
    }

    @Override
    public void write(byte[] more, int from, int length) {
        ensureRoom(length);
        System.arraycopy(more, from, bytes, size, length);
        size += length;
    }

    /** Writes nothing, and returns false, unless the text is ASCII that needs no escape in JSON. */
    boolean writePlain(String text) {
        ensureRoom(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                return false;
            }
            bytes[size + i] = (byte) c;
        }
        size += text.length();
        return true;
    }

    void writeDigits(long number) {
        ensureRoom(LONGEST_NUMBER);
        if (number < 0) {
            bytes[size++] = '-';
        }
        // The negative range is the wider one.
        long left = number < 0 ? number : -number;
        int count = 1;
        for (long bound = -10; left <= bound && count < LONGEST_NUMBER - 1; bound *= 10) {
            count++;
        }
        size += count;
        for (int at = size - 1; at >= size - count; at--, left /= 10) {
            bytes[at] = (byte) ('0' - left % 10);
        }
    }

    /** Returns the bytes, and empties it. */
    byte[] take() {
        byte[] taken = Arrays.copyOf(bytes, size);
        size = 0;
        return taken;
    }
}
