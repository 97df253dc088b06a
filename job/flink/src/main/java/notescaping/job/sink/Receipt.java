package notescaping.job.sink;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Where the outputs of one transaction lie in their topics. Kafka keeps them there even if it aborts the transaction.
 *
 * @param runs in the order written
 */
record Receipt(String transactionalId, long producerId, short epoch, List<Run> runs) {
    /**
     * Outputs at the offsets from {@code first} up to {@code end}. A topic that was made again has other records there,
     * which their times give away.
     */
    record Run(TopicPartition partition, long first, long end, long earliest, long latest) {
        boolean holds(ConsumerRecord<?, ?> record) {
            return record.offset() >= first
                    && record.offset() < end
                    && record.timestamp() >= earliest
                    && record.timestamp() <= latest;
        }
    }

    long outputs() {
        return runs.stream().mapToLong(run -> run.end() - run.first()).sum();
    }

    void write(DataOutputView out) throws IOException {
        out.writeUTF(transactionalId);
        out.writeLong(producerId);
        out.writeShort(epoch);
        out.writeInt(runs.size());
        for (Run run : runs) {
            out.writeUTF(run.partition().topic());
            out.writeInt(run.partition().partition());
            out.writeLong(run.first());
            out.writeLong(run.end());
            out.writeLong(run.earliest());
            out.writeLong(run.latest());
        }
    }

    static Receipt read(DataInputView in) throws IOException {
        Receipt receipt = new Receipt(in.readUTF(), in.readLong(), in.readShort(), new ArrayList<>());
        for (int left = in.readInt(); left > 0; left--) {
            receipt.runs()
                    .add(new Run(
                            new TopicPartition(in.readUTF(), in.readInt()),
                            in.readLong(),
                            in.readLong(),
                            in.readLong(),
                            in.readLong()));
        }
        return receipt;
    }
}
