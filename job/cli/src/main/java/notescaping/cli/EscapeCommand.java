package notescaping.cli;

import java.util.List;
import java.util.Map;
import notescaping.cli.command.Subcommand;
import notescaping.cli.files.DrawCommand;
import notescaping.cli.files.GenerateCommand;
import notescaping.cli.files.RunCommand;
import notescaping.cli.files.SolveCommand;
import notescaping.cli.job.AuditCommand;
import notescaping.cli.job.StatusCommand;
import notescaping.cli.job.StopCommand;
import notescaping.cli.job.SubmitCommand;
import notescaping.cli.job.UpCommand;
import notescaping.cli.letters.DeadLettersCommand;
import notescaping.cli.topics.PublishCommand;
import notescaping.cli.topics.ResultsCommand;
import notescaping.cli.topics.TopicsCommand;
import notescaping.options.ArgumentParsing;
import notescaping.options.EnvironmentDefaults;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The root command. It lists the subcommands, parses the arguments, and runs the one that was named. */
@Command(
        name = "escape",
        synopsisSubcommandLabel = "COMMAND",
        description = "Finds the cheapest way up buildings of floors, rooms and ladders, through Kafka and Flink.",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:All is well.",
            "1:A case was rejected, or a fault found.",
            "2:Could not run, or could not tell."
        },
        footerHeading = "%nExample:%n",
        footer = "  escape help publish",
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        mixinStandardHelpOptions = true,
        subcommands = {
            RunCommand.class,
            SolveCommand.class,
            UpCommand.class,
            TopicsCommand.class,
            PublishCommand.class,
            SubmitCommand.class,
            ResultsCommand.class,
            StatusCommand.class,
            StopCommand.class,
            DeadLettersCommand.class,
            AuditCommand.class,
            GenerateCommand.class,
            DrawCommand.class,
            HelpCommand.class,
            VersionCommand.class
        })
final class EscapeCommand {
    static int execute(Terminal terminal, Map<String, String> variables, String... args) {
        try {
            List<CommandLine> path = ArgumentParsing.parser(new EscapeCommand())
                    .setDefaultValueProvider(new EnvironmentDefaults(variables))
                    .parseArgs(args)
                    .asCommandLineList();
            return run(path, terminal);
        } catch (ParameterException mistake) {
            terminal.error(ArgumentParsing.explain(mistake) + " (see '"
                    + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help')");
            return ExitCode.CANNOT_RUN;
        } catch (Exception failure) {
            return Main.failed(terminal, failure);
        }
    }

    /** {@code path} holds the commands that were named, from "escape" to the innermost. */
    private static int run(List<CommandLine> path, Terminal terminal) throws Exception {
        for (CommandLine command : path) {
            if (command.isUsageHelpRequested()) {
                terminal.write(command.getUsageMessage());
                return ExitCode.OK;
            }
            if (command.isVersionHelpRequested()) {
                return new VersionCommand().run(terminal);
            }
        }
        CommandLine last = path.get(path.size() - 1);
        if (last.getCommand() instanceof Subcommand action) {
            IdleOptions.warningsFor(last.getParseResult()).forEach(warning -> terminal.error("warning: " + warning));
            return action.run(terminal);
        }
        // A group such as "dead-letters" was named without a subcommand.
        last.getUsageMessage().lines().forEach(terminal::notice);
        return ExitCode.CANNOT_RUN;
    }
}
