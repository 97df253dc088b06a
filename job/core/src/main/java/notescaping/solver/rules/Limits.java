package notescaping.solver.rules;

/** The limits on input. */
public final class Limits {
    /** The contest's bound on floors, rooms and ladders. */
    public static final int DEFAULT_MAX_SIZE = 100_000;

    /** The most that bound can be raised to. Losses then stay under 10^18, which fits 64 bits. */
    public static final int LARGEST_MAX_SIZE = 1_000_000;

    /** The largest value of a record or an upload. */
    public static final int DOCUMENT_BYTES = 64 << 20;

    /** The bound on a floor's cost and on a ladder's gain. */
    public static final int MAX_COST_OR_GAIN = 1_000_000;

    /** The maximum length of a case's own id. */
    public static final int ID_CHARACTERS = 1024;

    /** The most cases in one document. */
    public static final int CASES = 100_000;

    public static final int JSON_NESTING = 32;
    public static final int FILE_BYTES = 1 << 30;
    public static final int MESSAGE_CHARACTERS = 500;

    private Limits() {}
}
