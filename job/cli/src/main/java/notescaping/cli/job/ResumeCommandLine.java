package notescaping.cli.job;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import notescaping.options.GivenOptions;
import notescaping.terminal.Terminal;

/** Builds the command line that starts a job from a savepoint, after a failed {@code submit}. */
final class ResumeCommandLine {
    private static final Set<String> REPLACED = Set.of("upgrade", "savepoint-dir", "from-savepoint");

    private ResumeCommandLine() {}

    /** Quoted for a POSIX shell, with placeholders for secrets. */
    static String of(GivenOptions options, String savepoint) {
        return Stream.concat(
                        Stream.of(Terminal.command(), "submit", "--from-savepoint", savepoint),
                        options.only(name -> !REPLACED.contains(name)).hidden().arguments().stream())
                .map(ResumeCommandLine::quoted)
                .collect(Collectors.joining(" "));
    }

    private static String quoted(String word) {
        return word.matches("[\\w./:=,@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
