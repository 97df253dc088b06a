package notescaping.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import notescaping.options.Usage;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: the list of commands, and how arguments reach them. */
@Command(
        name = "escape",
        synopsisSubcommandLabel = "COMMAND",
        description = "Finds the cheapest way up buildings of floors, rooms and ladders, through Kafka and Flink.",
        footer =
                "%nExit codes: 0 all well; 1 a case was rejected or a fault found; 2 could not run, or could not tell.",
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        mixinStandardHelpOptions = true,
        versionProvider = Escape.Version.class,
        subcommands = {
            RunCommand.class,
            SolveCommand.class,
            UpCommand.class,
            TopicsCommand.class,
            PublishCommand.class,
            ResultsCommand.class,
            DeadLettersCommand.class,
            AuditCommand.class,
            GenerateCommand.class,
            DrawCommand.class
        })
final class Escape {

    private final Terminal terminal;

    Escape(Terminal terminal) {
        this.terminal = terminal;
    }

    /** For the tool that writes the completion script. */
    Escape() {
        this(Terminal.ofProcess());
    }

    Terminal terminal() {
        return terminal;
    }

    static int execute(Terminal terminal, String... args) {
        StringWriter help = new StringWriter();
        int code = Usage.parser(new Escape(terminal))
                .setOut(new PrintWriter(help))
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setParameterExceptionHandler((mistake, arguments) -> misused(terminal, mistake))
                .setExecutionExceptionHandler((failure, command, parsed) -> Main.failed(terminal, failure))
                .execute(args);
        terminal.write(help.toString());
        return code;
    }

    /** A group of commands on its own gets its help. */
    private static int misused(Terminal terminal, ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (command.getSubcommands().isEmpty() || mistake instanceof UnmatchedArgumentException) {
            terminal.complain(Usage.explain(mistake) + " (see '"
                    + command.getCommandSpec().qualifiedName() + " --help')");
        } else {
            command.getUsageMessage().lines().forEach(terminal::say);
        }
        return ExitCode.CANNOT_RUN;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"escape " + Escape.class.getPackage().getImplementationVersion()};
        }
    }
}
