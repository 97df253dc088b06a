package notescaping.job.sink;

import java.io.IOException;
import notescaping.kafka.Versions;
import org.apache.flink.api.connector.sink2.InitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.metrics.MetricGroup;

/** A transaction to commit, with the attempt of the job that wrote it. That tells a live one from a restored one. */
final class Stamped extends KafkaCommittable {
    private final String attempt;

    Stamped(KafkaCommittable plain, String attempt) {
        super(
                plain.getProducerId(),
                plain.getEpoch(),
                plain.getTransactionalId(),
                plain.getProducer().orElse(null));
        this.attempt = attempt;
    }

    /** Attempts count from 0 again under a new JobManager. Only its tasks' ids, which all start alike, tell it from the last. */
    static String attemptOf(InitContext context, MetricGroup metrics) {
        String task = metrics.getAllVariables()
                .getOrDefault(
                        "<task_attempt_id>", context.getJobInfo().getJobId().toString());
        return task.substring(0, 8) + "." + context.getTaskInfo().getAttemptNumber();
    }

    String attempt() {
        return attempt;
    }

    /** What format 1 wrote comes back with no stamp. */
    record Serializer(SimpleVersionedSerializer<KafkaCommittable> plain)
            implements SimpleVersionedSerializer<KafkaCommittable> {
        @Override
        public int getVersion() {
            return 100;
        }

        @Override
        public byte[] serialize(KafkaCommittable transaction) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(128);
            SimpleVersionedSerialization.writeVersionAndSerialize(plain, transaction, out);
            out.writeUTF(transaction instanceof Stamped stamped ? stamped.attempt : "");
            return out.getCopyOfBuffer();
        }

        @Override
        public KafkaCommittable deserialize(int version, byte[] bytes) throws IOException {
            if (Versions.isConnectors(version, getVersion())) {
                return plain.deserialize(version, bytes);
            }
            DataInputDeserializer in = new DataInputDeserializer(bytes);
            return new Stamped(SimpleVersionedSerialization.readVersionAndDeSerialize(plain, in), in.readUTF());
        }
    }
}
