package notescaping.terminal;

/** How a command ends. */
public final class ExitCode {
    public static final int OK = 0;
    public static final int FAULT_FOUND = 1;
    public static final int CANNOT_RUN = 2;

    private ExitCode() {}
}
