package notescaping.terminal;

/** The commands' exit codes. docs/commands.md says when each applies. */
public final class ExitCode {
    public static final int OK = 0;
    public static final int FAULT_FOUND = 1;
    public static final int CANNOT_RUN = 2;

    /** Only for a wait that ran out of time. */
    public static final int NOT_YET = 3;

    private ExitCode() {}
}
