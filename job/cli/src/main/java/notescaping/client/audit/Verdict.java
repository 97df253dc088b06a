package notescaping.client.audit;

import java.util.Locale;

/** The audit's verdict on one record. docs/operations.md explains each. */
public enum Verdict {
    ANSWERED("answered once"),
    MISSING("missing"),
    REPEATED("repeated"),
    /** Some of a record's results, but not all. */
    PARTIAL("answered in part"),
    PENDING("not reached yet"),
    RESENT("lost and sent again"),
    /** In a changelog: a later record has its key, so it needs no output. */
    SUPERSEDED("superseded"),
    EXPIRED("too old to tell"),
    SKIPPED("before the job's start"),
    UNKNOWN("could not tell"),
    /** Its one outcome is a dead letter. */
    REJECTED("rejected");

    private final String label;

    Verdict(String label) {
        this.label = label;
    }

    /** Its name in JSON, as in "answered". */
    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }

    String label() {
        return label;
    }

    boolean isFault() {
        return this == MISSING || this == REPEATED || this == PARTIAL;
    }

    /** Whether this verdict becomes RESENT if the record has a copy. */
    boolean isReplacedByCopy() {
        return this != ANSWERED && this != REJECTED && this != REPEATED && this != PARTIAL;
    }
}
