package notescaping.job;

import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;

/** Gives Flink our own serializers for inputs and outputs, so that it never falls back to Kryo. */
final class RecordTypeInfo<T> extends TypeInformation<T> {
    static final RecordTypeInfo<KafkaRecord> INPUT =
            new RecordTypeInfo<>(KafkaRecord.class, new KafkaRecordSerializer());
    static final RecordTypeInfo<Output> OUTPUT = new RecordTypeInfo<>(Output.class, new OutputSerializer());

    private static final long serialVersionUID = 1L;

    private final Class<T> type;
    private final TypeSerializer<T> serializer;

    private RecordTypeInfo(Class<T> type, TypeSerializer<T> serializer) {
        this.type = type;
        this.serializer = serializer;
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return serializer;
    }

    @Override
    public Class<T> getTypeClass() {
        return type;
    }

    @Override
    public boolean isBasicType() {
        return false;
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public boolean isKeyType() {
        return false;
    }

    @Override
    public int getArity() {
        return 1;
    }

    @Override
    public int getTotalFields() {
        return 1;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof RecordTypeInfo;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RecordTypeInfo<?> same && same.type == type;
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return type.getSimpleName();
    }
}
