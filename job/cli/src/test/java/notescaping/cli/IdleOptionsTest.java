package notescaping.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import notescaping.options.ArgumentParsing;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class IdleOptionsTest {
    private static List<String> warnings(String line) {
        List<CommandLine> path = ArgumentParsing.parser(new EscapeCommand())
                .parseArgs(line.split(" "))
                .asCommandLineList();
        return IdleOptions.warningsFor(path.get(path.size() - 1).getParseResult());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            publish a --explain                       | --explain does nothing without --wait
            publish a --wait=false --timeout 1s       | --timeout does nothing without --wait
            results --timeout 1s                      | --timeout does nothing without --wait
            results --wait --tail 1                   | --tail does nothing with --wait
            dead-letters list --summary --timeout 1s  | --timeout does nothing with --summary and without --open
            dead-letters show 0:0 --raw --case-at /a  | --case-at does nothing with --raw
            draw --id a --case 2                      | --case does nothing with --id
            status -Da=b                              | -D does nothing without --flink
            submit --upgrade --start-from latest      | --start-from does nothing with --upgrade
            up --changelog --part-timeout 1s          | --part-timeout does nothing with --changelog
            """)
    void anOptionThatDoesNothingIsNamed(String line, String warning) {
        assertThat(warnings(line)).containsExactly(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "publish a --wait --explain --timeout 1s",
                "publish a",
                "dead-letters list --summary --open --timeout 1s"
            })
    void oneThatDoesSomethingIsNot(String line) {
        assertThat(warnings(line)).isEmpty();
    }
}
