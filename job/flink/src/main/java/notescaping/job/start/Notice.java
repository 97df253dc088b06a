package notescaping.job.start;

import java.io.Serializable;

/**
 * Something that an operator should know about a start. It is logged, and every kind but WARNING adds {@code count} to
 * a metric.
 */
public record Notice(Kind kind, long count, String message) implements Serializable {
    /** What happened. */
    public enum Kind {
        RECORDS_REMOVED_UNREAD,
        PARTITION_REMADE,
        PARTITION_TRUNCATED,
        WARNING
    }

    static Notice warning(String message) {
        return new Notice(Kind.WARNING, 0, message);
    }
}
