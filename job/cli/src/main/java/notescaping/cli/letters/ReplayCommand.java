package notescaping.cli.letters;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import notescaping.cli.command.Subcommand;
import notescaping.client.DeadLetterTopic;
import notescaping.client.replay.LetterFolder;
import notescaping.client.replay.MendedFiles;
import notescaping.client.replay.Replay;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.KafkaOptions;
import notescaping.solver.document.ReadOptions;
import notescaping.terminal.ExitCode;
import notescaping.terminal.ShutdownGuard;
import notescaping.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code escape dead-letters replay}: sends dead letters to the cases topic again. */
@Command(
        name = "replay",
        description = "Send dead letters to the cases topic again, each once.",
        footer = "  escape dead-letters replay --code OUT_OF_RANGE --dry-run")
final class ReplayCommand implements Subcommand {
    @Parameters(paramLabel = "POSITION", description = "PARTITION:OFFSET of a letter to send. With none, all are sent.")
    private List<String> positions = new ArrayList<>();

    @Mixin
    private LetterChoice choice;

    @Option(
            names = "--from",
            paramLabel = "DIR",
            description = "Send the mended files of this folder, each as its letter's replay.")
    private @Nullable Path folder;

    @Option(names = "--dry-run", description = "Print what would be sent, and send nothing.")
    private boolean dryRun;

    @Option(
            names = "--again",
            description = "Also send letters that were replayed or dismissed, or that come from a replay.")
    private boolean again;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws Exception {
        choice.isGiven();
        terminal.continueIfOutputClosed();
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings());
                DeadLetterTopic topic = new DeadLetterTopic(admin, terminal.listener())) {
            Replay replay = new Replay(
                    admin,
                    topic,
                    choice.in(topic, positions),
                    new Replay.Options(again, dryRun, mended(admin, terminal)));
            Replay.Totals totals = ShutdownGuard.guard(
                    terminal,
                    () -> replay.run(
                            letter -> LetterChoice.printing(letter.name(), letter, terminal),
                            problem -> terminal.error("not replayed: " + problem)));
            terminal.flush();
            terminal.notice((dryRun ? "Would replay " : "Replayed ") + totals.sent() + "."
                    + (totals.skipped() == 0
                            ? ""
                            : " Skipped " + totals.skipped()
                                    + " that were replayed before; --again sends them once more.")
                    + (totals.dismissed() == 0 ? "" : " Skipped " + totals.dismissed() + " that were dismissed.")
                    + (totals.superseded() == 0
                            ? ""
                            : " Left out " + totals.superseded()
                                    + " whose row has changed since, or is no longer in the cases topic."));
            return totals.failed() == 0 ? ExitCode.OK : ExitCode.FAULT_FOUND;
        }
    }

    private Optional<MendedFiles> mended(KafkaAdmin admin, Terminal terminal) throws IOException {
        if (folder == null) {
            return Optional.empty();
        }
        LetterFolder files = new LetterFolder(folder, admin, terminal::notice);
        if (files.files().isEmpty()) {
            terminal.notice(folder + " has no letter's file.");
        }
        Optional<ReadOptions> jobs = admin.jobsReading();
        if (jobs.isEmpty()) {
            terminal.notice(
                    "The group '" + admin.kafka().groupId() + "' shows no job's options, so the files are checked"
                            + " with the default --max-size and no --case-at. Is --group-id the job's?");
        }
        return Optional.of(new MendedFiles(files, admin.kafka(), jobs.orElse(ReadOptions.DEFAULT)));
    }
}
