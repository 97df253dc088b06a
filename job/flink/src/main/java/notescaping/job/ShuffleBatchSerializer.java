package notescaping.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import notescaping.job.connector.ShuffleBatch;
import notescaping.record.KafkaRecord;
import notescaping.record.TopicPartitionOffset;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.kafka.common.header.Header;

/** Serializes batches for the shuffle. What a record's source has in common with the last one's is written once. */
public final class ShuffleBatchSerializer extends VersionedSerializer<ShuffleBatch> {
    private static final long serialVersionUID = 1L;

    /** Earlier versions are single records, which an unaligned checkpoint of state format 1 may hold. */
    @Override
    int version() {
        return 4;
    }

    @Override
    void write(ShuffleBatch batch, DataOutputView out) throws IOException {
        out.writeInt(batch.records().size());
        KafkaRecord last = null;
        for (KafkaRecord record : batch.records()) {
            boolean sameLog = last != null
                    && last.position().topic().equals(record.position().topic())
                    && Arrays.equals(last.log(), record.log());
            out.writeBoolean(sameLog);
            if (!sameLog) {
                FieldCodec.writeText(record.position().topic(), out);
                FieldCodec.writeBytes(record.log(), out);
            }
            out.writeInt(record.position().partition());
            out.writeLong(record.position().offset());
            out.writeLong(record.timestamp());
            FieldCodec.writeBytes(record.key(), out);
            FieldCodec.writeHeaders(record.headers(), out);
            out.writeInt(record.valueLength());
            // A large value ends its batch, and must go last: one more byte would make Flink double its buffer.
            FieldCodec.writeBytes(record.value(), out);
            last = record;
        }
    }

    @Override
    ShuffleBatch read(int version, DataInputView in) throws IOException {
        if (version < version()) {
            return new ShuffleBatch(List.of(new KafkaRecordSerializer().read(version, in)));
        }
        KafkaRecord[] records = new KafkaRecord[in.readInt()];
        String topic = "";
        byte[] log = null;
        for (int i = 0; i < records.length; i++) {
            if (!in.readBoolean()) {
                topic = FieldCodec.readText(in);
                log = FieldCodec.readBytes(in);
            }
            TopicPartitionOffset position = new TopicPartitionOffset(topic, in.readInt(), in.readLong());
            long timestamp = in.readLong();
            byte[] key = FieldCodec.readBytes(in);
            List<Header> headers = FieldCodec.readHeaders(in);
            int valueLength = in.readInt();
            records[i] = new KafkaRecord(position, timestamp, key, FieldCodec.readBytes(in), valueLength, headers, log);
        }
        return new ShuffleBatch(Arrays.asList(records));
    }

    @Override
    public ShuffleBatch createInstance() {
        return new ShuffleBatch(List.of());
    }

    @Override
    public TypeSerializerSnapshot<ShuffleBatch> snapshotConfiguration() {
        return new Snapshot();
    }

    /** No state holds batches, but Flink requires a snapshot class. */
    public static final class Snapshot extends SimpleTypeSerializerSnapshot<ShuffleBatch> {
        public Snapshot() {
            super(ShuffleBatchSerializer::new);
        }
    }
}
