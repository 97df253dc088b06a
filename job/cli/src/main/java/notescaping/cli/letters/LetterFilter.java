package notescaping.cli.letters;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import notescaping.options.ArgumentParsing;
import notescaping.record.DeadLetter;
import notescaping.solver.ErrorCode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options --code and --id, which pick dead letters. */
final class LetterFilter {
    @Option(
            names = "--code",
            paramLabel = "CODE",
            split = ",",
            description = "Only the letters with this code, such as SYNTAX.")
    private List<String> codes = new ArrayList<>();

    @Option(names = "--id", paramLabel = "ID", description = "Only the letters of the case with this id, or this key.")
    private @Nullable String id;

    Predicate<DeadLetter> value() {
        List<String> names = codes.stream()
                .map(code ->
                        ArgumentParsing.choice("--code", ErrorCode.class, code).name())
                .toList();
        return letter -> (names.isEmpty() || names.contains(letter.code())) && (id == null || letter.hasId(id));
    }

    boolean isGiven() {
        return id != null || !codes.isEmpty();
    }
}
