package notescaping.job;

import java.io.IOException;
import java.util.List;
import notescaping.record.KafkaRecord;
import notescaping.record.TopicPartitionOffset;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.kafka.common.header.Header;

/** Serializes the parts of open uploads for state. */
public final class KafkaRecordSerializer extends VersionedSerializer<KafkaRecord> {
    private static final long serialVersionUID = 1L;

    @Override
    int version() {
        return 3;
    }

    @Override
    void write(KafkaRecord record, DataOutputView out) throws IOException {
        FieldCodec.writeText(record.position().topic(), out);
        out.writeInt(record.position().partition());
        out.writeLong(record.position().offset());
        out.writeLong(record.timestamp());
        FieldCodec.writeBytes(record.key(), out);
        FieldCodec.writeHeaders(record.headers(), out);
        FieldCodec.writeBytes(record.log(), out);
        out.writeInt(record.valueLength());
        FieldCodec.writeBytes(record.value(), out);
    }

    @Override
    KafkaRecord read(int version, DataInputView in) throws IOException {
        TopicPartitionOffset position = new TopicPartitionOffset(FieldCodec.readText(in), in.readInt(), in.readLong());
        long timestamp = in.readLong();
        byte[] key = FieldCodec.readBytes(in);
        List<Header> headers = FieldCodec.readHeaders(in);
        in.skipBytesToRead(version == 2 ? 1 : 0); // A flag that was never set in state.
        byte[] log = version >= 3 ? FieldCodec.readBytes(in) : null;
        int valueLength = in.readInt();
        return new KafkaRecord(position, timestamp, key, FieldCodec.readBytes(in), valueLength, headers, log);
    }

    @Override
    public KafkaRecord createInstance() {
        return new KafkaRecord(new TopicPartitionOffset("", 0, 0), 0, null, null, 0, List.of(), null);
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
