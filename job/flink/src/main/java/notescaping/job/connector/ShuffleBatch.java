package notescaping.job.connector;

import java.util.List;
import notescaping.record.KafkaRecord;

/**
 * Records that cross the shuffle together, in their order. They all belong to one subtask of the solver, so Flink
 * routes the batch by the first one's key.
 */
public record ShuffleBatch(List<KafkaRecord> records) {
    public String shuffleKey() {
        return records.get(0).shuffleKey();
    }
}
