package notescaping.job.start;

import java.io.Serializable;

/**
 * Something that an operator should know about a start. It is logged, and every kind but WARNING adds {@code count} to
 * a metric.
 */
public record StartNotice(Kind kind, long count, String message) implements Serializable {
    /** What happened. */
    public enum Kind {
        RECORDS_REMOVED_UNREAD,
        PARTITION_RECREATED,
        PARTITION_TRUNCATED,
        WARNING
    }

    static StartNotice warning(String message) {
        return new StartNotice(Kind.WARNING, 0, message);
    }
}
