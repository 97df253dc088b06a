package notescaping.options;

import java.io.Serializable;
import java.time.Duration;
import notescaping.kafka.KafkaSettings;

/** The job's options, checked. */
public record JobSettings(
        KafkaSettings kafka,
        StartFrom startFrom,
        Delivery delivery,
        boolean bounded,
        int maxSize,
        UploadLimits uploads,
        boolean skipChecks)
        implements Serializable {

    /** Where a job with no checkpoint begins to read. */
    public enum StartFrom {
        COMMITTED,
        EARLIEST,
        LATEST
    }

    /** Whether outputs are written in transactions. */
    public enum Delivery {
        EXACTLY_ONCE,
        AT_LEAST_ONCE
    }

    /** How long an upload may stay open, and how many bytes the open ones may hold in one subtask. */
    public record UploadLimits(Duration timeout, long bytes) implements Serializable {}

    public JobSettings with(KafkaSettings other) {
        return new JobSettings(other, startFrom, delivery, bounded, maxSize, uploads, skipChecks);
    }

    public boolean exactlyOnce() {
        return delivery == Delivery.EXACTLY_ONCE;
    }
}
