package notescaping.job.source;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.connector.SolverLayout;
import notescaping.record.KafkaRecord;
import org.jspecify.annotations.Nullable;

/** Groups records by the subtask that will solve them, so that Flink's cost of a shuffle is paid once for many. */
final class ShuffleBatcher {
    /** It fits the buffers that Flink lends a task under back pressure, so that emitting does not block the reader. */
    private static final int MOST_BYTES = 64 << 10;

    private static final int RECORD_BYTES = 40;

    private final List<List<KafkaRecord>> bySubtask = new ArrayList<>();
    private final List<List<KafkaRecord>> batches = new ArrayList<>();
    private @Nullable SolverLayout layout;
    private long bytes;

    /** Until it is called, each record is a batch of its own. */
    void follow(SolverLayout known) {
        layout = known;
        while (bySubtask.size() < known.parallelism()) {
            bySubtask.add(List.of());
        }
    }

    void add(KafkaRecord record) {
        bytes += RECORD_BYTES + KafkaRecord.heapBytes(record.key(), record.value(), record.headers());
        if (layout == null) {
            batches.add(List.of(record));
            return;
        }
        int subtask = layout.subtaskOf(record.shuffleKey());
        if (bySubtask.get(subtask).isEmpty()) {
            bySubtask.set(subtask, new ArrayList<>());
            batches.add(bySubtask.get(subtask));
        }
        bySubtask.get(subtask).add(record);
    }

    boolean isFull() {
        return bytes >= MOST_BYTES;
    }

    /** Passes on every record that was added. */
    void flush(Consumer<ShuffleBatch> out) {
        batches.forEach(records -> out.accept(new ShuffleBatch(records)));
        batches.clear();
        Collections.fill(bySubtask, List.of());
        bytes = 0;
    }
}
