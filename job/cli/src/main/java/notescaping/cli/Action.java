package notescaping.cli;

import java.util.concurrent.Callable;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that does something. */
abstract class Action implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    /** Returns the exit code. */
    abstract int run(Terminal terminal) throws Exception;

    @Override
    public final Integer call() throws Exception {
        return run(((Escape) spec.root().userObject()).terminal());
    }
}
