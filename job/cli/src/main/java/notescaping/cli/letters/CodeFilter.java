package notescaping.cli.letters;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import notescaping.options.ArgumentParsing;
import notescaping.record.DeadLetter;
import notescaping.solver.ErrorCode;
import picocli.CommandLine.Option;

/** The option --code, which picks dead letters by their error code. */
final class CodeFilter {
    @Option(
            names = "--code",
            paramLabel = "CODE",
            split = ",",
            description = "Only the letters with this code, such as SYNTAX.")
    private List<String> codes = new ArrayList<>();

    Predicate<DeadLetter> value() {
        List<String> names = codes.stream()
                .map(code ->
                        ArgumentParsing.choice("--code", ErrorCode.class, code).name())
                .toList();
        return letter -> names.isEmpty() || names.contains(letter.code());
    }
}
