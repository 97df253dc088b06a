package notescaping.job.sink;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import notescaping.kafka.Versions;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.internal.CheckpointTransaction;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/** The connector's state, with receipts for the transactions that it lists as still to be committed. Format 1 has none. */
record WriterState(KafkaWriterState connector, List<Receipt> receipts) {
    Stream<String> pendingIds() {
        return pendingIn(connector);
    }

    static Stream<String> pendingIn(KafkaWriterState connector) {
        return connector.getPrecommittedTransactionalIds().stream().map(CheckpointTransaction::getTransactionalId);
    }

    record Serializer(SimpleVersionedSerializer<KafkaWriterState> plain)
            implements SimpleVersionedSerializer<WriterState> {
        @Override
        public int getVersion() {
            return 100;
        }

        @Override
        public byte[] serialize(WriterState state) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(256);
            SimpleVersionedSerialization.writeVersionAndSerialize(plain, state.connector(), out);
            out.writeInt(state.receipts().size());
            for (Receipt receipt : state.receipts()) {
                receipt.write(out);
            }
            return out.getCopyOfBuffer();
        }

        @Override
        public WriterState deserialize(int version, byte[] bytes) throws IOException {
            if (Versions.isConnectors(version, getVersion())) {
                return new WriterState(plain.deserialize(version, bytes), List.of());
            }
            DataInputDeserializer in = new DataInputDeserializer(bytes);
            WriterState state = new WriterState(
                    SimpleVersionedSerialization.readVersionAndDeSerialize(plain, in), new ArrayList<>());
            for (int left = in.readInt(); left > 0; left--) {
                state.receipts().add(Receipt.read(in));
            }
            return state;
        }
    }
}
