package notescaping.cli.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import notescaping.cli.command.Subcommand;
import notescaping.client.RecentRecords;
import notescaping.client.lookup.AnsweredCase;
import notescaping.client.lookup.OutcomeLookup;
import notescaping.file.CaseFile;
import notescaping.file.CaseSlice;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.KafkaOptions;
import notescaping.options.ReadingOptions;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.result.StoredResult;
import notescaping.route.RoutePicture;
import notescaping.setup.SetupException;
import notescaping.solver.Building;
import notescaping.solver.Outcome;
import notescaping.solver.Solver;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.terminal.ExitCode;
import notescaping.terminal.InputDecoder;
import notescaping.terminal.InputFiles;
import notescaping.terminal.ResultPrinter;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code escape draw}: draws one case as SVG. */
@Command(
        name = "draw",
        description = "Draw a building and its best route as SVG.",
        footer = "  escape draw cases.txt --case 2 -o route.svg")
public final class DrawCommand implements Subcommand {
    private static final Pattern OTHER_FORMAT =
            Pattern.compile("(?is).*\\.(png|jpe?g|gif|webp|avif|bmp|tiff?|pdf|e?ps|svgz)");

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "A file of cases; - is standard input.")
    private @Nullable String file;

    @Option(
            names = "--id",
            paramLabel = "ID",
            description = "Draw this id's latest answer from Kafka, in place of a file.")
    private @Nullable String id;

    @Option(
            names = "--case",
            paramLabel = "N",
            description = "Which case of the file, from 1. Default: ${DEFAULT-VALUE}.")
    private int caseNumber = 1;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where to write. Default: standard output.")
    private String output = "-";

    @Mixin
    private ReadingOptions reading;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws IOException {
        if (OTHER_FORMAT.matcher(output).matches()) {
            throw new SetupException(
                    "draw writes only SVG, which " + output
                            + " would not be taken for; end the name in .svg, and convert that with a tool such as rsvg-convert");
        }
        ReadOptions options = reading.value();
        if ((file == null) == (id == null)) {
            throw new SetupException("give either a file or --id (see 'escape draw --help')");
        }
        if (file == null) {
            return drawAnswer(requireNonNull(id), options.caseAt(), terminal);
        }
        CaseFile opened =
                InputFiles.open(List.of(file), options.caseAt(), terminal).get(0);
        DocumentSolver solver = new DocumentSolver(options);
        int count = 0;
        for (CaseSlice slice : new InputDecoder(kafka::registryProperties, options).decoded(opened)) {
            Outcome outcome = slice.solve(solver);
            int before = count;
            count += outcome instanceof Outcome.Solved solved ? solved.answers().size() : 1;
            if (caseNumber > before && caseNumber <= count) {
                return draw(slice, outcome, caseNumber - before - 1, terminal);
            }
        }
        throw new SetupException(
                "--case is " + caseNumber + ", but the cases of " + file + " are numbered from 1 to " + count);
    }

    /** A slice may be an envelope with several cases, so {@code index} picks one. */
    private int draw(CaseSlice slice, Outcome outcome, int index, Terminal terminal) throws IOException {
        ReadOptions options = reading.value();
        if (outcome instanceof Outcome.Rejected rejected) {
            terminal.notice("REJECTED " + rejected.code() + ": "
                    + slice.inFile(rejected, options.maxSize()).message());
            return ExitCode.FAULT_FOUND;
        }
        Solver solver = new Solver(options.maxSize(), options.caseAt().text());
        return write(slice.id(), solver.read(slice.document()).get(index), terminal);
    }

    private int drawAnswer(String wanted, CasePointer given, Terminal terminal) throws IOException {
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings())) {
            OutcomeLookup lookup = new OutcomeLookup(admin, wanted, RecentRecords.ALL, terminal.listener());
            OutcomeLookup.Found fate = lookup.afterLetter().orElse(null);
            Optional<ConsumerRecord<byte[], byte[]>> result = fate instanceof OutcomeLookup.Answered cure
                    ? Optional.of(cure.outputs().get(cure.outputs().size() - 1))
                    : lookup.latestResult();
            Optional<DeadLetter> letter =
                    fate instanceof OutcomeLookup.Rejected rejected ? Optional.of(rejected.letter()) : Optional.empty();
            letter.ifPresent(found -> ResultPrinter.pointTo(found, wanted, terminal));
            if (result.isEmpty() && letter.isPresent()) {
                return ExitCode.FAULT_FOUND;
            }
            ConsumerRecord<byte[], byte[]> answer = result.orElseThrow(() -> new SetupException(Printable.quoted(wanted)
                    + " has no result in " + admin.kafka().resultsTopic()));
            CasePointer pointer = given.isGiven()
                    ? given
                    : admin.jobsReading().map(ReadOptions::caseAt).orElse(given);
            Optional<Building> building = AnsweredCase.of(answer, admin, pointer);
            if (building.isEmpty()) {
                StoredResult stored = StoredResult.of(answer).orElseThrow();
                terminal.error(
                        "the answer to " + Printable.quoted(wanted) + " is " + stored.answer() + ", but its case, at "
                                + stored.source() + ", is gone: retention has removed it, or the topic was made anew");
                return ExitCode.FAULT_FOUND;
            }
            letter.ifPresent(any -> terminal.notice("The picture is of its earlier answer."));
            return write(wanted, building.get(), terminal);
        }
    }

    private int write(String title, Building building, Terminal terminal) throws IOException {
        String picture = RoutePicture.of(title, building, new Solver().solve(building));
        if (output.equals("-")) {
            terminal.write(picture);
        } else {
            Files.writeString(Path.of(output), picture);
        }
        return ExitCode.OK;
    }
}
