package notescaping.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import notescaping.job.connector.ShuffleBatch;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.TopicPartitionOffset;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class ShuffleBatchSerializerTest {
    private static KafkaRecord record(String topic, long offset, byte[] log) {
        byte[] value = offset == 0 ? null : new byte[] {1, 2};
        return new KafkaRecord(
                new TopicPartitionOffset(topic, 3, offset),
                99,
                value,
                value,
                7,
                List.of(EscapeHeaders.of("a", offset)),
                log);
    }

    @Test
    void aBatchComesBackWholeAndSoDoesASingleRecordOfAnOlderCheckpoint() throws IOException {
        List<KafkaRecord> records = List.of(
                record("a", 0, null),
                record("a", 1, new byte[] {1}),
                record("a", 2, new byte[] {1}),
                record("b", 3, new byte[] {1}));
        ShuffleBatchSerializer serializer = new ShuffleBatchSerializer();
        DataOutputSerializer out = new DataOutputSerializer(16);
        serializer.serialize(new ShuffleBatch(records), out);
        new KafkaRecordSerializer().serialize(records.get(1), out);

        DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
        assertThat(serializer.deserialize(in).records())
                .usingRecursiveComparison()
                .isEqualTo(records);
        assertThat(serializer.deserialize(in).records())
                .usingRecursiveComparison()
                .isEqualTo(records.subList(1, 2));
    }
}
