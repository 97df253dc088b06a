package notescaping.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import notescaping.cli.files.FastSolveParser;
import notescaping.generate.Shape;
import notescaping.terminal.Terminal;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import notescaping.testing.Schemas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CommandLineTest {
    private static final String SAMPLE = Project.SAMPLE.toString();

    @Test
    void solveReadsFilesOrStandardInput() throws IOException {
        assertThat(CommandResult.command("solve", SAMPLE).lines(0)).isEqualTo(Project.SAMPLE_ANSWERS);
        assertThat(CommandResult.withInput(Files.readString(Project.SAMPLE), "solve")
                        .lines(0))
                .isEqualTo(Project.SAMPLE_ANSWERS);
        assertThat(CommandResult.withInput(Cases.gaining(3), "solve", "--max-size", "9", "-", SAMPLE)
                        .lines(0))
                .startsWith("-3", "16");
    }

    @Test
    void solveSaysThatItWaitsForAPersonToType() {
        assertThat(CommandResult.on(true, Cases.gaining(3), "solve").err()).contains("end them with Ctrl-D");
        assertThat(CommandResult.on(true, "", "solve", SAMPLE).err()).doesNotContain("Ctrl-D");
        assertThat(CommandResult.withInput(Cases.gaining(3), "solve").err()).isEmpty();
    }

    @Test
    void aRejectedCaseIsALineOfItsOwnAndExitCode1() {
        String input = "2\n" + Cases.gaining(0) + Cases.gaining(1);
        String message = "case 1, ladder 1: healthGain is 0, but must be from 1 to 1000000";

        assertThat(CommandResult.withInput(input, "solve").lines(1))
                .containsExactly("REJECTED OUT_OF_RANGE: " + message, "-1");
        assertThat(CommandResult.withInput(input, "solve", "--format", "json").lines(1))
                .containsExactly(
                        "{\"id\":\"stdin#1\",\"status\":\"REJECTED\",\"code\":\"OUT_OF_RANGE\",\"message\":\"" + message
                                + "\"}",
                        "{\"id\":\"stdin#2\",\"index\":1,\"count\":1,\"status\":\"ESCAPED\",\"answer\":\"-1\",\"healthLost\":-1,\"route\":[1]}");
    }

    @Test
    void anIdsControlCharactersAreEscapedAndKeepTheirMeaning() {
        String input = Project.read("schemas/examples/case.json").replace("tower-7", "\\u001b\u009b\u007f\u202e");

        String line = CommandResult.withInput(input, "solve", "--format", "json")
                .lines(0)
                .get(0);

        assertThat(line).matches("[ -~]+");
        assertThat(Project.tree(line).get("id").asText()).isEqualTo("\u001b\u009b\u007f\u202e");
    }

    @Test
    void explainShowsEachStepAndTheSum() {
        assertThat(CommandResult.command("solve", "--explain", SAMPLE).lines(0))
                .map(line -> line.replaceAll("(?<=\\S)  +", " | "))
                .startsWith(
                        "16",
                        "  walk floor 1 from room 1 to room 3 | costs 2 x 5 = 10 | lost so far 10",
                        "  climb ladder 1 to floor 3, room 3 | gives 4 | lost so far 6",
                        "  walk floor 3 from room 3 to room 2 | costs 1 x 8 = 8 | lost so far 14",
                        "  climb ladder 3 to floor 5, room 1 | gives 6 | lost so far 8",
                        "  walk floor 5 from room 1 to room 3 | costs 2 x 4 = 8 | lost so far 16",
                        "  at the goal, floor 5, room 3: health lost 16",
                        "NO ESCAPE",
                        "  floor 5 is the highest that can be reached; the goal is on floor 6");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            slove                              | unknown command 'slove'; did you mean solve
            solve --fromat json                | unknown option --fromat
            solve --format xml                 | --format is 'xml', but must be one of text, json
            solve no-such-file                 | can't read no-such-file: no such file
            solve .                            | can't read .: is a directory
            solve --explain --format json      | --explain prints text
            run                                | Missing required parameter
            run - --bootstrap-servers h:1      | starts its own Kafka
            run - --bounded                    | leave out --bounded
            draw - --case 2                    | numbered from 1 to 1
            draw - -o route.PNG                | draw writes only SVG
            results -b kafka                   | 'kafka' has no port; give HOST:PORT, such as kafka:9092
            results --bootstrap-server a:1,b:  | 'b:' has no port
            help dead-letters shw              | unknown command 'shw'; did you mean show?
            submit --upgrade --from-savepoint x | leave out --from-savepoint
            submit --savepoint-dir x           | --savepoint-dir is for --upgrade
            submit --from-savepoint=           | --from-savepoint is empty
            submit -p 0                        | --parallelism must be at least 1
            results --tail -1                  | --tail must be at least 0
            results --since 1767225600         | must be a duration such as 2h, a date such as
            results --since yesterday          | must be a duration such as 2h, a date such as
            results --since 2026-01-31T09:30   | an instant has a date, a time and a zone
            generate --size 1                  | --size must be from 2
            dead-letters list --code WRONG     | --code is 'WRONG'
            """)
    void aMistakeIsOneLineAndExitCode2(String arguments, String message) {
        CommandResult ran = CommandResult.command(arguments.split(" "));

        assertThat(ran.lines(2)).isEmpty();
        assertThat(ran.err()).startsWith("escape: ").contains(message).hasLineCount(1);
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void generateIsSeededAndItsTwoFormsAgree(Shape shape) {
        IntFunction<String[]> seeded =
                seed -> ("generate --size 300 --count 3 --shape " + shape + " --seed " + seed).split(" ");
        String text = CommandResult.command(seeded.apply(7)).out();
        String json = CommandResult.command((String.join(" ", seeded.apply(7)) + " --format json").split(" "))
                .out();

        assertThat(text)
                .isEqualTo(CommandResult.command(seeded.apply(7)).out())
                .isNotEqualTo(CommandResult.command(seeded.apply(8)).out());
        json.lines().forEach(line -> Schemas.assertFits(Schemas.CASE, Project.tree(line)));
        assertThat(CommandResult.withInput(text, "solve").lines(0))
                .hasSize(3)
                .isEqualTo(CommandResult.withInput(json, "solve").lines(0))
                .allMatch(answer ->
                        shape == Shape.HUNDRED_FLOORS || answer.equals("NO ESCAPE") == (shape == Shape.OUT_OF_REACH));
    }

    @ParameterizedTest
    @CsvSource({
        "--max-size 5, true",
        "--max-size=4 --format json, true",
        "--explain, true",
        "--format=text, true",
        "--max-size 1, false",
        "--format, false",
        "--explain=false, false",
        "--explain --explain, false",
        "--format JSON, false",
        "--help, false"
    })
    void theShortcutForSolveAgreesWithTheParser(String options, boolean taken) {
        String[] arguments = Stream.concat(Stream.of("solve", SAMPLE), Stream.of(options.split(" ")))
                .toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal =
                new Terminal(InputStream.nullInputStream(), out, OutputStream.nullOutputStream(), Terminal.Ttys.NONE);

        int code = EscapeCommand.execute(terminal, Map.of(), arguments);
        terminal.flush();

        assertThat(FastSolveParser.of(arguments) != null).isEqualTo(taken);
        assertThat(CommandResult.command(arguments).lines(code))
                .isEqualTo(out.toString(UTF_8).lines().toList());
    }

    @ParameterizedTest
    @CsvSource({
        "--seed 1, be24380902298b74",
        "--format json --count 5 --seed 9, f2ecc491b752cfe8",
        "--size 500 --count 2 --seed 7 --shape many-floors, 13f2e04e96bc7471",
        "--size 500 --count 2 --seed 7 --shape two-floors, 8d39bc08ee03de42",
        "--size 500 --count 2 --seed 7 --shape hundred-floors, 39dfbb0c3bb7c9d1",
        "--size 500 --count 2 --seed 7 --shape chain, c33c78ed016ab4aa",
        "--size 500 --count 2 --seed 7 --shape out-of-reach, bdb298f586023385",
        "--size 500 --count 2 --seed 7 --shape tiny, dec970dc1a9bdf90"
    })
    void generateGivesTheCasesThatItAlwaysHas(String options, String sha256) throws Exception {
        byte[] cases = CommandResult.command(("generate " + options).split(" ")).bytes();

        assertThat(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(cases)))
                .startsWith(sha256);
    }

    @Test
    void withSeveralFilesStandardErrorSaysWhichOneARejectionIsFrom(@TempDir Path folder) throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.txt"), "2 2 1\n1 1\n1 1 2 9 1\n");
        String rejection = "REJECTED OUT_OF_RANGE: case 1, ladder 1: toRoom is 9, but the building has 2 rooms";

        CommandResult several = CommandResult.command("solve", Project.SAMPLE.toString(), bad.toString());
        assertThat(several.lines(1)).hasSize(5).endsWith(rejection);
        assertThat(several.err()).isEqualTo(bad + ": " + rejection + "\n");
        assertThat(CommandResult.command("solve", bad.toString()).err()).isEmpty();
    }
}
