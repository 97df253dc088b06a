package notescaping.job.sink;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Notes where each output lands. Kafka reports a batch at a time, so nearly every record only lengthens the last run.
 * The producer's thread writes here, and the task's reads only after a flush.
 */
final class Landings implements Consumer<RecordMetadata> {
    private final List<Receipt.Run> runs = new ArrayList<>();
    private @Nullable RecordMetadata first;
    private long end;
    private long earliest;
    private long latest;

    @Override
    public void accept(RecordMetadata landed) {
        if (!landed.hasOffset()) {
            return; // The send failed, which fails the job.
        }
        if (first == null
                || landed.offset() != end
                || landed.partition() != first.partition()
                || !landed.topic().equals(first.topic())) {
            endRun();
            first = landed;
            earliest = landed.timestamp();
            latest = landed.timestamp();
        }
        end = landed.offset() + 1;
        earliest = Math.min(earliest, landed.timestamp());
        latest = Math.max(latest, landed.timestamp());
    }

    /** All that landed since the last call. */
    List<Receipt.Run> take() {
        endRun();
        List<Receipt.Run> taken = List.copyOf(runs);
        runs.clear();
        return taken;
    }

    private void endRun() {
        if (first != null) {
            runs.add(new Receipt.Run(
                    new TopicPartition(first.topic(), first.partition()), first.offset(), end, earliest, latest));
            first = null;
        }
    }
}
