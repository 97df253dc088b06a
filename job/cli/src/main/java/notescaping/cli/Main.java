package notescaping.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import notescaping.kafka.SetupException;
import org.slf4j.LoggerFactory;

/** Runs a command, and turns every way it can end into an exit code and at most one line. */
public final class Main {
    static final int OK = 0;
    static final int FAULT_FOUND = 1;
    static final int CANNOT_RUN = 2;

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(Terminal.ofProcess(), args));
    }

    static int run(Terminal terminal, String... args) {
        try {
            int code = isPlainSolve(args)
                    ? SolveCommand.solvePlainly(terminal, List.of(args).subList(1, args.length))
                    : Escape.execute(terminal, args);
            terminal.flush();
            return code;
        } catch (Terminal.OutputClosed readerHasSeenEnough) {
            return OK;
        } catch (Exception | OutOfMemoryError e) {
            report(terminal, e instanceof ExecutionException && e.getCause() != null ? e.getCause() : e);
            return CANNOT_RUN;
        }
    }

    /** Setting up the option parser takes longer than solving a full-size case, so it waits for an option. */
    private static boolean isPlainSolve(String[] args) {
        for (String arg : args) {
            if (arg.length() > 1 && arg.startsWith("-")) {
                return false;
            }
        }
        return args.length > 0 && args[0].equals("solve");
    }

    private static void report(Terminal terminal, Throwable failure) {
        if (CtrlC.wasPressed()) {
            terminal.endProgress();
        } else if (failure instanceof SetupException) {
            terminal.complain(String.valueOf(failure.getMessage()));
        } else if (failure instanceof IOException io) {
            terminal.complain(Inputs.describe(io));
        } else if (failure instanceof OutOfMemoryError) {
            terminal.complain("out of memory; give Java more, such as with JAVA_OPTS=-Xmx2g");
        } else {
            LoggerFactory.getLogger(Main.class).error("Unexpected failure", failure);
            terminal.complain("unexpected failure: " + failure + "; ESCAPE_LOG=warn shows more");
        }
    }
}
