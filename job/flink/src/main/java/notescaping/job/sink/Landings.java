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
    private long latest;

    /** Our own clock gives this: Kafka confirms a batch that it got twice with its last record's time for them all. */
    private long earliest = System.currentTimeMillis();

    /** An output with no offset is noted at -1, where mending will miss it aloud. */
    @Override
    public void accept(RecordMetadata landed) {
        if (first == null
                || landed.offset() != end
                || landed.partition() != first.partition()
                || !landed.topic().equals(first.topic())) {
            endRun();
            first = landed;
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
        earliest = System.currentTimeMillis();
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
