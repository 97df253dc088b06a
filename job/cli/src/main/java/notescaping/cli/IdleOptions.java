package notescaping.cli;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.ParseResult;

/** Warns of an option that would do nothing. Those for Kafka are left alone, as scripts give the same ones to every command. */
final class IdleOptions {
    /** In {@code command}, the options do nothing when the conditions all hold. A condition is "with X" or "without X". */
    private record Rule(String command, String options, List<String> conditions) {
        Rule(String command, String options, String... conditions) {
            this(command, options, List.of(conditions));
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule("publish", "--explain --timeout", "without --wait"),
            new Rule("results", "--timeout", "without --wait"),
            new Rule("results", "--tail", "with --wait"),
            new Rule("list", "--timeout", "with --summary", "without --open"),
            new Rule("show", "--timeout --case-at", "with --raw"),
            new Rule("draw", "--case --max-size", "with --id"),
            new Rule("status", "-D", "without --flink"),
            new Rule("submit", "--start-from", "with --from-savepoint"),
            new Rule("submit", "--start-from", "with --upgrade"),
            new Rule("submit", "--part-timeout --upload-memory", "with --changelog"),
            new Rule("up", "--part-timeout --upload-memory", "with --changelog"));

    private IdleOptions() {}

    static List<String> warningsFor(ParseResult typed) {
        return RULES.stream()
                .filter(rule -> rule.command().equals(typed.commandSpec().name()))
                .filter(rule -> rule.conditions().stream().allMatch(condition -> holds(condition, typed)))
                .flatMap(rule -> Stream.of(rule.options().split(" "))
                        .filter(typed::hasMatchedOption)
                        .map(option -> option + " does nothing " + String.join(" and ", rule.conditions())))
                .toList();
    }

    private static boolean holds(String condition, ParseResult typed) {
        String name = condition.substring(condition.indexOf(' ') + 1);
        boolean given = typed.hasMatchedOption(name)
                && !Boolean.FALSE.equals(typed.matchedOption(name).getValue());
        return given == condition.startsWith("with ");
    }
}
