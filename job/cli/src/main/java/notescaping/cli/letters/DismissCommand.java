package notescaping.cli.letters;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import notescaping.cli.command.Subcommand;
import notescaping.client.DeadLetterTopic;
import notescaping.client.LetterSelection;
import notescaping.client.OrderedProducer;
import notescaping.client.RejectedUploads;
import notescaping.client.replay.Dismissals;
import notescaping.client.replay.ReplaySearch;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.KafkaOptions;
import notescaping.setup.SetupException;
import notescaping.terminal.ExitCode;
import notescaping.terminal.ShutdownGuard;
import notescaping.terminal.Terminal;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code escape dead-letters dismiss}: closes dead letters that need no answer. */
@Command(
        name = "dismiss",
        description = "Close open letters that need no answer. They stay in their topic.",
        footer = "  escape dead-letters dismiss --code EMPTY --until 2026-01-31")
final class DismissCommand implements Subcommand {
    @Parameters(paramLabel = "POSITION", description = "PARTITION:OFFSET of a letter to close.")
    private List<String> positions = new ArrayList<>();

    @Mixin
    private LetterChoice choice;

    @Option(names = "--all", description = "Close every open letter.")
    private boolean all;

    @Option(names = "--dry-run", description = "Print what would be closed, and close nothing.")
    private boolean dryRun;

    @Mixin
    private SearchOption searchOption;

    @Mixin
    private KafkaOptions kafka;

    private long count;

    @Override
    public int run(Terminal terminal) throws Exception {
        if (all == (choice.isGiven() || !positions.isEmpty())) {
            throw new SetupException(
                    "choose the letters by their positions, --code, --id, --since or --until; or else pass --all");
        }
        terminal.continueIfOutputClosed();
        boolean complete;
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings());
                DeadLetterTopic topic = new DeadLetterTopic(admin, terminal.listener());
                Dismissals dismissals = new Dismissals(admin, terminal::notice)) {
            ReplaySearch search = searchOption.in(admin, terminal);
            LetterSelection open =
                    search.openAmong(topic, RejectedUploads.withAllParts(topic, choice.in(topic, positions)));
            ShutdownGuard.guard(terminal, () -> dismiss(topic, open, dismissals, terminal));
            complete = search.wasComplete();
        }
        terminal.flush();
        terminal.notice((dryRun ? "Would dismiss " : "Dismissed ") + count + "."
                + (count < Set.copyOf(positions).size() ? " The others are not open." : ""));
        return complete ? ExitCode.OK : ExitCode.CANNOT_RUN;
    }

    private long dismiss(DeadLetterTopic topic, LetterSelection open, Dismissals dismissals, Terminal terminal) {
        try {
            topic.forEachIn(open.period(), open::includes, letter -> {
                Runnable print = LetterChoice.printing(letter.name(), letter, terminal);
                Runnable done = () -> {
                    count++;
                    print.run();
                };
                if (dryRun) {
                    done.run();
                } else {
                    dismissals.add(letter, done);
                }
            });
            dismissals.finish();
            return count;
        } catch (SetupException | KafkaException e) {
            throw OrderedProducer.stopped(e, "At least " + count + " were dismissed; the same command closes the rest");
        }
    }
}
