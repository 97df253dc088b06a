package notescaping.registry.decode;

import static notescaping.registry.decode.DirectSolver.require;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads what Avro and Protobuf are made of. The libraries' decoders branch on each byte of a varint, which the processor
 * can't predict for a case's numbers: see docs/performance.md.
 */
final class WireCursor {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    final byte[] bytes;
    private int at;

    WireCursor(byte[] bytes, int offset) {
        this.bytes = bytes;
        this.at = offset;
    }

    int offset() {
        return at;
    }

    /** Gives up on one of more than this many bytes, which is at least 3. Every number of a valid case fits those. */
    long varint(int mostBytes) throws IOException {
        if (at <= bytes.length - Integer.BYTES) {
            int word = (int) WORDS.get(bytes, at);
            int ends = ~word & 0x808080;
            if (ends != 0) {
                at += (Integer.numberOfTrailingZeros(ends) + 1) >>> 3;
                int own = word & (ends ^ (ends - 1));
                return (own & 0x7F) | (own >> 1 & 0x7F << 7) | (own >> 2 & 0x7F << 14);
            }
        }
        return longVarint(mostBytes);
    }

    private long longVarint(int mostBytes) throws IOException {
        long value = 0;
        for (int count = 0; ; count++) {
            require(count < mostBytes && at < bytes.length);
            value |= (bytes[at] & 0x7FL) << (7 * count);
            if (bytes[at++] >= 0) {
                return value;
            }
        }
    }

    /** Reads an unsigned varint that must fit an int, such as a tag or a length. */
    int small() throws IOException {
        long value = varint(5);
        require(value <= Integer.MAX_VALUE);
        return (int) value;
    }

    /** As {@link #small}, but quicker for what is nearly always one byte. */
    int tag() throws IOException {
        return at < bytes.length && bytes[at] >= 0 ? bytes[at++] : small();
    }

    /** Reads an unsigned little-endian number. */
    long fixed(int length) throws IOException {
        int from = skip(length);
        long value = 0;
        for (int i = length - 1; i >= 0; i--) {
            value = value << Byte.SIZE | (bytes[from + i] & 0xFF);
        }
        return value;
    }

    /** Returns where the skipped bytes start. */
    int skip(int length) throws IOException {
        require(length <= bytes.length - at);
        at += length;
        return at - length;
    }

    static long unzigzag(long value) {
        return value >>> 1 ^ -(value & 1);
    }
}
