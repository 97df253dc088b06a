package notescaping.cli.command;

import notescaping.terminal.Terminal;

/** A subcommand of {@code escape}. Its options have been parsed by the time that it runs. */
public interface Subcommand {
    /** Returns the exit code. */
    int run(Terminal terminal) throws Exception;
}
