package notescaping.cli.letters;

import java.util.List;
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
        Object[] row = {first, letter.code(), Printable.shortened(letter.id(), 80)};
        return () -> terminal.row(row);
    }

    /** The message, after the case's own id where that is not the letter's. Scripts rely on the columns that there are. */
    static String messageOf(DeadLetter letter) {
        return letter.caseIds().stream()
                        .findFirst()
                        .filter(id -> !id.equals(letter.id()))
                        .map(id -> "[" + Printable.shortened(id, 80) + "] ")
                        .orElse("")
                + letter.message();
    }
}
