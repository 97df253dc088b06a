package notescaping.job;

import notescaping.job.connector.ShuffleBatch;
import notescaping.record.Output;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;

/** Gives Flink our own serializers for inputs and outputs, in place of Kryo. */
final class RecordTypeInfo<T> extends GenericTypeInfo<T> {
    static final RecordTypeInfo<ShuffleBatch> INPUT =
            new RecordTypeInfo<>(ShuffleBatch.class, new ShuffleBatchSerializer());
    static final RecordTypeInfo<Output> OUTPUT = new RecordTypeInfo<>(Output.class, new OutputSerializer());

    private static final long serialVersionUID = 1L;

    private final TypeSerializer<T> serializer;

    private RecordTypeInfo(Class<T> type, TypeSerializer<T> serializer) {
        super(type);
        this.serializer = serializer;
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return serializer;
    }
}
