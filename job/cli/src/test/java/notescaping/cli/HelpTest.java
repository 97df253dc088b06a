package notescaping.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.options.ArgumentParsing;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class HelpTest {
    static Stream<CommandSpec> commands() {
        return below(ArgumentParsing.parser(new EscapeCommand()));
    }

    private static Stream<CommandSpec> below(CommandLine group) {
        return group.getSubcommands().values().stream()
                .flatMap(command -> Stream.concat(Stream.of(command.getCommandSpec()), below(command)));
    }

    private static String name(CommandSpec command) {
        return command.qualifiedName().substring("escape ".length());
    }

    private static List<String> help(CommandSpec command) {
        return CommandResult.command(("help " + name(command)).split(" ")).lines(0);
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandHasHelpAndIsInTheManualWithItsOptions(CommandSpec command) {
        CommandResult help = CommandResult.command((name(command) + " --help").split(" "));

        assertThat(help.lines(0))
                .isEqualTo(help(command))
                .first()
                .asString()
                .startsWith("Usage: escape " + name(command));
        assertThat(Project.read("docs/commands.md"))
                .contains("`" + name(command))
                .contains(Pattern.compile("--[a-z-]+")
                        .matcher(help.out())
                        .results()
                        .map(MatchResult::group)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("commands")
    void helpEndsInAnExampleOfTheCommandThatParses(CommandSpec command) {
        List<String> lines = help(command);

        assertThat(lines.subList(lines.indexOf("Example:") + 1, lines.size()))
                .isNotEmpty()
                .allSatisfy(example -> {
                    assertThat(example).startsWith("  " + command.qualifiedName());
                    ArgumentParsing.parser(new EscapeCommand())
                            .parseArgs(example.substring("  escape ".length()).split(" "));
                });
    }

    @ParameterizedTest
    @MethodSource("commands")
    void helpFitsATerminalAndKeepsEveryWordWhole(CommandSpec command) {
        List<String> lines = help(command);

        assertThat(lines).allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(80));
        assertThat(String.join(" ", lines).replaceAll(" +", " "))
                .contains(command.usageMessage().description())
                .contains(command.args().stream()
                        .filter(argument -> !argument.hidden())
                        .flatMap(argument -> Stream.of(argument.description()))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            slove               | solve
            result              | results
            dead                | dead-letters
            solve --fromat json | --format
            results --bootstrap | --bootstrap-servers
            consume             |
            list                |
            rm                  |
            solve --verbose     |
            run - --bonded      |
            """)
    void onlyACloseNameIsSuggested(String arguments, String suggestion) {
        String message = CommandResult.command(arguments.split(" ")).err();

        assertThat(message).contains("unknown");
        assertThat(Pattern.compile("did you mean (.*)\\?")
                        .matcher(message)
                        .results()
                        .map(found -> found.group(1)))
                .containsExactlyElementsOf(Stream.ofNullable(suggestion).toList());
    }

    @Test
    void helpAndVersionAreCommandsToo() {
        assertThat(CommandResult.command("help").lines(0))
                .isEqualTo(CommandResult.command("--help").lines(0))
                .contains("Commands:");
        assertThat(CommandResult.command("version").lines(0))
                .isEqualTo(CommandResult.command("--version").lines(0))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "dead-letters"})
    void aGroupOfCommandsOnItsOwnGetsItsHelp(String group) {
        CommandResult ran = group.isEmpty() ? CommandResult.command() : CommandResult.command(group);

        assertThat(ran.lines(2)).isEmpty();
        assertThat(ran.err()).startsWith("Usage: escape " + group).contains("Commands:");
    }

    @Test
    void helpListsNoOptionThatTheCommandRefuses() {
        assertThat(CommandResult.command("run", "--help").out())
                .contains("--delivery")
                .doesNotContain("--bounded", "--start-from", "--bootstrap-servers");
        assertThat(CommandResult.command("up", "--help").out())
                .contains("--bounded")
                .doesNotContain("--bootstrap-servers");
    }
}
