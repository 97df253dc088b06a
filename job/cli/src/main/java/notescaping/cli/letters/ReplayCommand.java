package notescaping.cli.letters;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import notescaping.cli.command.Action;
import notescaping.client.DeadLetterTopic;
import notescaping.client.replay.Replay;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.KafkaOptions;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.record.Origin;
import notescaping.terminal.CtrlC;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code escape dead-letters replay}: sends dead letters to the cases topic again. */
@Command(
        name = "replay",
        description = "Send dead letters to the cases topic again, each once.",
        footer = "  escape dead-letters replay --code OUT_OF_RANGE --dry-run")
final class ReplayCommand implements Action {
    @Parameters(paramLabel = "POSITION", description = "PARTITION:OFFSET of a letter to send. With none, all are sent.")
    private List<String> positions = new ArrayList<>();

    @Mixin
    private CodeFilter codes;

    @Option(names = "--dry-run", description = "Print what would be sent, and send nothing.")
    private boolean dryRun;

    @Option(names = "--again", description = "Also send letters that were replayed before, or that come from a replay.")
    private boolean again;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws Exception {
        Predicate<DeadLetter> wanted = codes.value();
        terminal.outliveReader();
        try (KafkaAdmin cluster = new KafkaAdmin(kafka.settings());
                DeadLetterTopic topic = new DeadLetterTopic(cluster, terminal.observer())) {
            Set<Origin> named =
                    positions.stream().map(topic::recordAt).map(Origin::of).collect(toSet());
            Replay.Totals totals = CtrlC.guard(
                    terminal,
                    () -> new Replay(named, wanted, again, dryRun)
                            .run(
                                    cluster,
                                    topic,
                                    letter -> terminal.row(
                                            letter.name(), letter.code(), Printable.shortened(letter.id(), 80)),
                                    problem -> terminal.complain("not replayed: " + problem)));
            terminal.flush();
            terminal.say((dryRun ? "Would replay " : "Replayed ") + totals.sent() + "."
                    + (totals.skipped() == 0
                            ? ""
                            : " Skipped " + totals.skipped()
                                    + " that had a replay already; --again sends such records once more."));
            return totals.failed() == 0 ? ExitCode.OK : ExitCode.FAULT_FOUND;
        }
    }
}
