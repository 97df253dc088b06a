package notescaping.job.start;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The offsets of one partition whose outcomes were found in the output topics at a start with no state. It is
 * immutable.
 *
 * <p>It is a set, not a range, because each subtask commits on its own, so a crash can leave gaps.
 */
public final class AnsweredOffsets {
    public static final AnsweredOffsets NONE = new AnsweredOffsets(0, new BitSet(), new BitSet());

    /** Bit 0 of each set stands for this offset. */
    private final long base;

    private final BitSet results;
    private final BitSet deadLetters;

    /** Cached, because every checkpoint holds the sets until the job has read past them. */
    private volatile byte @Nullable [] compressed;

    AnsweredOffsets(long base, BitSet results, BitSet deadLetters) {
        this.base = base;
        this.results = results;
        this.deadLetters = deadLetters;
    }

    public boolean hasResults(long offset) {
        return offset >= base && offset < end() && results.get((int) (offset - base));
    }

    public boolean hasOutcome(long offset) {
        return hasResults(offset) || (offset >= base && offset < end() && deadLetters.get((int) (offset - base)));
    }

    public boolean isEmpty() {
        return results.isEmpty() && deadLetters.isEmpty();
    }

    /** How many of the offsets before this one have an outcome. */
    long countBefore(long offset) {
        int length = (int) Math.max(0, Math.min(offset, end()) - base);
        BitSet either = results.get(0, length);
        either.or(deadLetters.get(0, length));
        return either.cardinality();
    }

    /** Returns this, or the empty set once a reader at this offset has passed all of it. */
    AnsweredOffsets from(long offset) {
        return offset < end() ? this : NONE;
    }

    private long end() {
        return base + Math.max(results.length(), deadLetters.length());
    }

    void write(DataOutputView out) throws IOException {
        byte[] first = results.toByteArray();
        if (compressed == null) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream deflater = new DeflaterOutputStream(bytes)) {
                deflater.write(first);
                deflater.write(deadLetters.toByteArray());
            }
            compressed = bytes.toByteArray();
        }
        out.writeLong(base);
        out.writeInt(first.length);
        out.writeInt(compressed.length);
        out.write(compressed);
    }

    static AnsweredOffsets read(DataInputView in) throws IOException {
        long base = in.readLong();
        int resultBytes = in.readInt();
        byte[] compressed = new byte[in.readInt()];
        in.readFully(compressed);
        try (InputStream sets = new InflaterInputStream(new ByteArrayInputStream(compressed))) {
            return new AnsweredOffsets(
                    base, BitSet.valueOf(sets.readNBytes(resultBytes)), BitSet.valueOf(sets.readAllBytes()));
        }
    }
}
