package notescaping.cli.letters;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import notescaping.cli.command.Subcommand;
import notescaping.client.DeadLetterTopic;
import notescaping.client.LetterSelection;
import notescaping.client.replay.LetterExport;
import notescaping.client.replay.LetterFolder;
import notescaping.client.replay.ReplaySearch;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.KafkaOptions;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.record.ValueSolver;
import notescaping.setup.SetupException;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code escape dead-letters export}: writes dead letters' inputs as files, for mending. */
@Command(
        name = "export",
        description = "Write each open letter's input as a file, to edit and send with 'replay --from'.",
        footer = "  escape dead-letters export broken --code SYNTAX")
final class ExportCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The folder to write to. Files that it has are kept.")
    private Path folder = Path.of("");

    @Parameters(
            index = "1..*",
            paramLabel = "POSITION",
            description = "PARTITION:OFFSET of a letter to write, open or not.")
    private List<String> positions = new ArrayList<>();

    @Mixin
    private LetterChoice choice;

    @Mixin
    private SearchOption searchOption;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws IOException {
        choice.isGiven();
        if (folder.toString().matches("\\d+:\\d+")) {
            throw new SetupException("name the folder first, as in 'export broken " + folder + "'");
        }
        terminal.continueIfOutputClosed();
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings());
                DeadLetterTopic topic = new DeadLetterTopic(admin, terminal.listener())) {
            LetterSelection chosen = choice.in(topic, positions);
            ReplaySearch search = searchOption.in(admin, terminal);
            if (!Files.exists(folder)) {
                Files.createDirectories(folder);
            }
            LetterExport export = new LetterExport(
                    topic,
                    new LetterFolder(folder, admin, terminal::notice),
                    new ValueSolver(admin.kafka().properties(), ReadOptions.ofAnySize(CasePointer.NONE)),
                    printingTo(terminal));
            LetterExport.Totals totals = export.run(positions.isEmpty() ? search.openAmong(topic, chosen) : chosen);
            terminal.flush();
            terminal.notice("Exported " + totals.written() + "."
                    + (totals.kept() == 0 ? "" : " Kept " + totals.kept() + " that were there already."));
            return totals.failed() > 0
                    ? ExitCode.FAULT_FOUND
                    : search.wasComplete() ? ExitCode.OK : ExitCode.CANNOT_RUN;
        }
    }

    private static LetterExport.Listener printingTo(Terminal terminal) {
        return new LetterExport.Listener() {
            @Override
            public void written(Path file, DeadLetter letter) {
                terminal.row(file, letter.code(), Printable.shortened(letter.id(), 80), LetterChoice.messageOf(letter));
            }

            @Override
            public void warn(String message) {
                terminal.notice(message);
            }
        };
    }
}
