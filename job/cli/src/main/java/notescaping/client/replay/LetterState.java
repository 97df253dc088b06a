package notescaping.client.replay;

/** What became of a dead letter. A replay publishes a copy of the rejected record. */
public enum LetterState {
    NEVER_REPLAYED,
    /** Its copy has no outcome yet. */
    REPLAYED,
    /** Its copy has a result. */
    CURED,
    /** Its copy was rejected too, and has a newer letter. */
    FAILED_AGAIN,
    /** In a changelog: its row has changed since, so it needs no answer. */
    SUPERSEDED,
    /** A user has closed it, as needing no answer. */
    DISMISSED,
    /** The records that would tell are gone, or were not read. */
    UNKNOWN;

    /** Whether the letter may still need attention. */
    public boolean isOpen() {
        return this == NEVER_REPLAYED || this == UNKNOWN;
    }
}
