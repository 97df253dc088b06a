package notescaping.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import notescaping.solver.Origin;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes records across the shuffle, and the parts of open uploads into state. */
final class KafkaRecordSerializer extends VersionedSerializer<KafkaRecord> {
    private static final long serialVersionUID = 1L;
    private static final int NULL = -1;

    @Override
    int version() {
        return 1;
    }

    @Override
    void write(KafkaRecord record, DataOutputView out) throws IOException {
        writeBytes(record.origin().topic().getBytes(UTF_8), out);
        out.writeInt(record.origin().partition());
        out.writeLong(record.origin().offset());
        out.writeLong(record.timestamp());
        writeBytes(record.key(), out);
        out.writeInt(record.headers().size());
        for (Header header : record.headers()) {
            writeBytes(header.key().getBytes(UTF_8), out);
            writeBytes(header.value(), out);
        }
        out.writeInt(record.valueLength());
        // Last, as Flink doubles its buffer for even one byte after a large value.
        writeBytes(record.value(), out);
    }

    @Override
    KafkaRecord read(int version, DataInputView in) throws IOException {
        Origin origin = new Origin(readText(in), in.readInt(), in.readLong());
        long timestamp = in.readLong();
        byte[] key = readBytes(in);
        Header[] headers = new Header[in.readInt()];
        for (int i = 0; i < headers.length; i++) {
            headers[i] = new RecordHeader(readText(in), readBytes(in));
        }
        int valueLength = in.readInt();
        return new KafkaRecord(origin, timestamp, key, readBytes(in), valueLength, List.of(headers));
    }

    private static void writeBytes(byte @Nullable [] bytes, DataOutputView out) throws IOException {
        out.writeInt(bytes == null ? NULL : bytes.length);
        if (bytes != null) {
            out.write(bytes);
        }
    }

    private static byte @Nullable [] readBytes(DataInputView in) throws IOException {
        int length = in.readInt();
        if (length == NULL) {
            return null;
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }

    private static String readText(DataInputView in) throws IOException {
        return new String(requireNonNull(readBytes(in)), UTF_8);
    }

    @Override
    public KafkaRecord createInstance() {
        return KafkaRecord.output(KafkaRecord.anywhereIn(""), null, null, List.of());
    }

    @Override
    public TypeSerializerSnapshot<KafkaRecord> snapshotConfiguration() {
        return new Snapshot();
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends SimpleTypeSerializerSnapshot<KafkaRecord> {
        public Snapshot() {
            super(KafkaRecordSerializer::new);
        }
    }
}
