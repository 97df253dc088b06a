package notescaping.cli;

import notescaping.cli.command.Subcommand;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;

/** The same as --version. */
@Command(name = "version", description = "Print the version.", footer = "  escape version")
final class VersionCommand implements Subcommand {
    @Override
    public int run(Terminal terminal) {
        terminal.line("escape " + VersionCommand.class.getPackage().getImplementationVersion());
        return ExitCode.OK;
    }
}
