package notescaping.cli;

import notescaping.kafka.SetupException;
import notescaping.kafka.Usage;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line: the list of commands, and how arguments reach them. */
@Command(
        name = "escape",
        synopsisSubcommandLabel = "COMMAND",
        description = "Finds the cheapest way up buildings of floors, rooms and ladders, through Kafka and Flink.",
        footer = "%nExit codes: 0 all well; 1 a case was rejected or an audit found a fault; 2 could not run.",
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

    /** A command whose arguments have been parsed. It returns the exit code. */
    interface Action {
        int run(Terminal terminal) throws Exception;
    }

    static int execute(Terminal terminal, String... args) throws Exception {
        CommandLine.ParseResult parsed;
        try {
            parsed = Usage.parser(new Escape()).parseArgs(args);
        } catch (ParameterException mistake) {
            String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
            throw new SetupException(Usage.explain(mistake) + " (see '" + command + " --help')");
        }
        CommandLine command = parsed.commandSpec().commandLine();
        for (CommandLine each : parsed.asCommandLineList()) {
            command = each;
            if (each.isUsageHelpRequested() || each.isVersionHelpRequested()) {
                terminal.write(each.isUsageHelpRequested() ? help(each) : new Version().getVersion()[0] + "\n");
                return Main.OK;
            }
        }
        if (command.getCommandSpec().userObject() instanceof Action action) {
            return action.run(terminal);
        }
        help(command).lines().forEach(terminal::say);
        return Main.CANNOT_RUN;
    }

    private static String help(CommandLine command) {
        return command.getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"escape " + Escape.class.getPackage().getImplementationVersion()};
        }
    }
}
