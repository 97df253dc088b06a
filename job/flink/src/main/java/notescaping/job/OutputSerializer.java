package notescaping.job;

import java.io.IOException;
import java.util.List;
import notescaping.record.Output;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes outputs on their way to the sink. It is only used where operator chaining is turned off. */
public final class OutputSerializer extends VersionedSerializer<Output> {
    private static final long serialVersionUID = 1L;

    @Override
    int version() {
        return 1;
    }

    @Override
    void write(Output output, DataOutputView out) throws IOException {
        FieldCodec.writeText(output.topic(), out);
        FieldCodec.writeBytes(output.key(), out);
        FieldCodec.writeBytes(output.value(), out);
        FieldCodec.writeHeaders(output.headers(), out);
    }

    @Override
    Output read(int version, DataInputView in) throws IOException {
        return new Output(
                FieldCodec.readText(in),
                FieldCodec.readBytes(in),
                FieldCodec.readBytes(in),
                FieldCodec.readHeaders(in));
    }

    @Override
    public Output createInstance() {
        return new Output("", null, null, List.of());
    }

    @Override
    public TypeSerializerSnapshot<Output> snapshotConfiguration() {
        return new Snapshot();
    }

    /** No state holds outputs, but Flink requires a snapshot class. */
    public static final class Snapshot extends SimpleTypeSerializerSnapshot<Output> {
        public Snapshot() {
            super(OutputSerializer::new);
        }
    }
}
