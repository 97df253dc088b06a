package notescaping.kafka;

/** A mistake in how the job or a command was set up. The message names the fix, so no stack trace is needed. */
public final class SetupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean outOfReach;

    public SetupException(String message) {
        this(message, false);
    }

    SetupException(String message, boolean outOfReach) {
        super(message, null, false, false);
        this.outOfReach = outOfReach;
    }

    /** Whether Kafka gave no answer at all. */
    public boolean isOutOfReach() {
        return outOfReach;
    }
}
