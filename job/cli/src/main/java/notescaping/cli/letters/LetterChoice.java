package notescaping.cli.letters;

import java.util.List;
import java.util.stream.Stream;
import notescaping.cli.command.PeriodOptions;
import notescaping.client.DeadLetterTopic;
import notescaping.client.LetterSelection;
import notescaping.client.RecentRecords;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Mixin;

/** The options by which a command that acts on dead letters chooses them. */
final class LetterChoice {
    @Mixin
    private LetterFilter filter;

    @Mixin
    private PeriodOptions period;

    /** Checks the options before Kafka is asked. Returns whether any is given. */
    boolean isGiven() {
        filter.value();
        return !period.value().equals(RecentRecords.ALL) || filter.isGiven();
    }

    LetterSelection in(DeadLetterTopic topic, List<String> positions) {
        return new LetterSelection(period.value(), topic.require(positions), filter.value());
    }

    /** Returns what prints a letter's line, without holding the letter. */
    static Runnable printing(Object first, DeadLetter letter, Terminal terminal) {
        Object[] row = withCaseId(letter, first, letter.code(), Printable.shortened(letter.id(), 80));
        return () -> terminal.row(row);
    }

    /** Adds the case's own id as a last column, where it is not the one that is shown already. */
    static Object[] withCaseId(DeadLetter letter, Object... columns) {
        return Stream.concat(
                        Stream.of(columns), letter.caseIds().stream().limit(1).filter(id -> !id.equals(letter.id())))
                .toArray();
    }
}
