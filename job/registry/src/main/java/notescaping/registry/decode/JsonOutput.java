package notescaping.registry.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.DocumentDecoder;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.rules.Limits;

/** Collects the JSON of one decoded value, and enforces the limits on size and nesting while it is written. */
final class JsonOutput implements Closeable {
    private static final JsonFactory FACTORY = new JsonFactory();

    /** Printing a longer number takes more than linear time. */
    private static final int LONGEST_DECIMAL_BYTES = 64;

    /**
     * The most bytes of JSON for each byte of input. No real schema comes near it. Without it, a few bytes could cost
     * seconds.
     */
    private static final int MOST_GROWTH = 1024;

    private final Style style;
    private final long limit;
    private final ByteArrayBuilder bytes = new ByteArrayBuilder();
    private final JsonGenerator kept;
    private final JsonGenerator dropped;
    private long work;

    /** How much of the value the JSON holds. */
    enum Style {
        /** Every field, by its own name. */
        WHOLE,
        /** Ladders become arrays. A million of them would not fit the limit with their names. */
        SHORT_LADDERS,
        /** That, and a case loses its unknown fields, which then can't change its outcome. */
        CASE_ONLY
    }

    JsonOutput(Style style, int valueBytes) throws IOException {
        this.limit = Math.min(Limits.DOCUMENT_BYTES, (1 << 20) + (long) MOST_GROWTH * valueBytes);
        this.style = style;
        this.kept = FACTORY.createGenerator(new Counting(bytes));
        this.dropped = FACTORY.createGenerator(new Counting(OutputStream.nullOutputStream()));
    }

    JsonGenerator kept() {
        return kept;
    }

    /** A generator that discards its output, for fields that must be decoded to be skipped. */
    JsonGenerator dropped() {
        return dropped;
    }

    Style style() {
        return style;
    }

    boolean shortensLadders() {
        return style != Style.WHOLE;
    }

    boolean drops(FieldNames names, int index) {
        return style == Style.CASE_ONLY && names.isCase() && names.isUnknown(index);
    }

    /** Returns the depth inside an object or array that opens at this depth. Throws if that is over the limit. */
    static int inside(int depth) {
        if (depth >= Limits.JSON_NESTING) {
            throw new InvalidDocumentException(
                    ErrorCode.TOO_LARGE, "the value nests deeper than the limit of " + Limits.JSON_NESTING);
        }
        return depth + 1;
    }

    /**
     * Counts work against the limit: bytes written or copied, and fields visited. Little input can cause much of it.
     */
    void countWork(int count) {
        work += count;
        if (work > limit) {
            throw new InvalidDocumentException(
                    ErrorCode.TOO_LARGE, "as JSON, the value has more than the limit of " + limit + " bytes");
        }
    }

    /** Decides the encoding for this string alone, so that one that is not UTF-8 can't garble the others. */
    static void writeString(byte[] value, int from, int length, JsonGenerator json) throws IOException {
        ByteText text = DocumentDecoder.asUtf8(new ByteText(ByteText.of(value).bytes(), from, from + length));
        json.writeUTF8String(text.bytes().array(), text.start(), text.end() - text.start());
    }

    /** Writes a decimal that is encoded as in both formats: a big-endian two's complement integer, and a scale. */
    static void writeDecimal(byte[] value, int from, int length, int scale, JsonGenerator json) throws IOException {
        if (length > LONGEST_DECIMAL_BYTES) {
            // Base64 alone could pass for digits. This is Debezium's form, which the JSON reader knows.
            json.writeStartObject();
            json.writeNumberField("scale", scale);
            json.writeFieldName("value");
            json.writeBinary(value, from, length);
            json.writeEndObject();
        } else {
            json.writeNumber(
                    length == 0 ? BigDecimal.ZERO : new BigDecimal(new BigInteger(value, from, length), scale));
        }
    }

    /** Returns the path being written, such as "'ladders', item 3, 'toRoom'"; empty outside any field. */
    String path() {
        Deque<String> steps = new ArrayDeque<>();
        int unwritten = 1;
        for (JsonStreamContext at = kept.getOutputContext(); !at.inRoot(); at = at.getParent()) {
            if (at.inArray()) {
                steps.addFirst("item " + (at.getEntryCount() + unwritten));
            } else if (at.hasCurrentName()) {
                steps.addFirst(Printable.quoted(at.getCurrentName()));
            }
            unwritten = 0;
        }
        return String.join(", ", steps);
    }

    byte[] toByteArray() throws IOException {
        kept.flush();
        return bytes.toByteArray();
    }

    /** Returns Jackson's buffers to its pool. What they flush no longer counts against the limit. */
    @Override
    public void close() throws IOException {
        work = Long.MIN_VALUE;
        kept.close();
        dropped.close();
    }

    private final class Counting extends OutputStream {
        private final OutputStream out;

        Counting(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] chunk, int from, int length) throws IOException {
            countWork(length);
            if (work >= 0) {
                out.write(chunk, from, length);
            }
        }
    }
}
