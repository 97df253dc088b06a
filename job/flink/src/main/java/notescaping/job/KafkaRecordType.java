package notescaping.job;

import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;

/** Tells Flink how to carry a {@link KafkaRecord}, so that it never turns to Kryo. */
final class KafkaRecordType extends TypeInformation<KafkaRecord> {
    static final KafkaRecordType INSTANCE = new KafkaRecordType();

    private static final long serialVersionUID = 1L;

    private KafkaRecordType() {}

    @Override
    public TypeSerializer<KafkaRecord> createSerializer(SerializerConfig config) {
        return new KafkaRecordSerializer();
    }

    @Override
    public Class<KafkaRecord> getTypeClass() {
        return KafkaRecord.class;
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
        return other instanceof KafkaRecordType;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof KafkaRecordType;
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return "KafkaRecord";
    }
}
