package notescaping.cli.topics;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import notescaping.cli.command.OutputFormatOption;
import notescaping.cli.command.RecentOptions;
import notescaping.cli.command.Subcommand;
import notescaping.client.RecentRecords;
import notescaping.client.TopicFollower;
import notescaping.client.lookup.OutcomeLookup;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.ArgumentParsing;
import notescaping.options.KafkaOptions;
import notescaping.printable.Printable;
import notescaping.record.TopicPartitionOffset;
import notescaping.setup.SetupException;
import notescaping.terminal.ExitCode;
import notescaping.terminal.ResultPrinter;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code escape results}: prints the committed results. */
@Command(
        name = "results",
        description = "Print the committed results, each with its id.",
        exitCodeList = {
            "0:All is well.",
            "1:With --wait, the case was rejected.",
            "2:Could not run.",
            "3:With --wait, it has no outcome yet."
        },
        footer = "  escape results --id order-42 --wait --timeout 30s -b kafka:9092")
public final class ResultsCommand implements Subcommand {
    @Option(names = "--follow", description = "Go on printing new results until stopped.")
    private boolean follow;

    @Option(names = "--id", paramLabel = "ID", description = "Only the results with this id.")
    private @Nullable String id;

    @Option(names = "--wait", description = "With --id, print only its latest outcome, and wait if it has none.")
    private boolean await;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "With --wait, give up after this long. Default: ${DEFAULT-VALUE}.")
    private String timeout = "5min";

    @Mixin
    private RecentOptions recent;

    @Option(names = "--time", description = "Add the time at which each was written.")
    private boolean withTime;

    @Mixin
    private OutputFormatOption format;

    @Mixin
    private KafkaOptions kafka;

    private boolean printedAny;

    /** The keys of the results that have the wanted id. A tombstone has no id, so it is known by its key. */
    private final Set<ByteBuffer> keysOfId = new HashSet<>();

    @Override
    public int run(Terminal terminal) {
        RecentRecords period = recent.value();
        Duration limit = ArgumentParsing.duration("--timeout", timeout);
        ResultPrinter printer = new ResultPrinter(terminal, format.value(), withTime);
        if ((follow || await) && period.until().isPresent()) {
            throw new SetupException("--until ends a period, so it can't go with --follow or --wait");
        }
        if (await && (id == null || follow)) {
            throw new SetupException("--wait needs --id, and can't go with --follow");
        }
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings())) {
            admin.require(admin.kafka().resultsTopic());
            printer.begin();
            if (await) {
                return await(
                        new OutcomeLookup(admin, requireNonNull(id), period, terminal.listener()),
                        limit,
                        printer,
                        terminal);
            }
            print(admin, period, printer, terminal);
            return ExitCode.OK;
        }
    }

    private int await(OutcomeLookup lookup, Duration limit, ResultPrinter printer, Terminal terminal) {
        terminal.continueIfOutputClosed();
        OutcomeLookup.Found found = lookup.await(limit).orElse(null);
        if (found != null) {
            show(found, lookup.id(), printer, terminal);
            return found instanceof OutcomeLookup.Answered ? ExitCode.OK : ExitCode.FAULT_FOUND;
        }
        terminal.notice(Printable.quoted(lookup.id()) + " has no outcome after " + timeout
                + ". 'escape status' tells whether the job is running.");
        return ExitCode.NOT_YET;
    }

    private static void show(OutcomeLookup.Found found, String id, ResultPrinter printer, Terminal terminal) {
        if (found instanceof OutcomeLookup.Answered answered) {
            answered.outputs()
                    .forEach(output -> printer.print(
                            ResultPrinter.Line.of(output, row -> id).orElseThrow()));
        } else if (found instanceof OutcomeLookup.Rejected rejected) {
            ResultPrinter.pointTo(rejected.letter(), id, terminal);
        }
    }

    private void print(KafkaAdmin admin, RecentRecords period, ResultPrinter printer, Terminal terminal) {
        String topic = admin.kafka().resultsTopic();
        Consumer<ResultPrinter.Line> print = line -> {
            printedAny = true;
            printer.print(line);
        };
        // Without --tail, the follower reads the backlog too, so that it survives an outage at any point.
        Map<TopicPartition, Long> next = follow && period.tail().isEmpty()
                ? period.startOffsets(admin, topic)
                : period.read(admin, topic, record -> wanted(record, terminal), print);
        boolean rejected = id != null
                && followLetter(new OutcomeLookup(admin, id, period, terminal.listener()), printer, terminal);
        if (follow) {
            try (TopicFollower results = new TopicFollower(admin, next, terminal.listener())) {
                terminal.flush();
                terminal.notice("Following " + topic + ". Ctrl-C stops.");
                while (true) {
                    results.poll()
                            .forEach(record -> wanted(record, terminal)
                                    .filter(line -> period.isRecent(record))
                                    .ifPresent(print));
                    terminal.flush();
                    terminal.stopIfOutputClosed();
                }
            }
        }
        if (!printedAny && !rejected) {
            terminal.notice(
                    id == null && period.equals(RecentRecords.ALL)
                            ? "No results in " + topic + ". 'escape status' tells whether the job is running."
                            : "No such results in " + topic + ".");
        }
    }

    /** A user may have no right to read dead letters, and still gets the results. */
    private static boolean followLetter(OutcomeLookup lookup, ResultPrinter printer, Terminal terminal) {
        try {
            Optional<OutcomeLookup.Found> fate = lookup.afterLetter();
            fate.ifPresent(found -> show(found, lookup.id(), printer, terminal));
            return fate.isPresent();
        } catch (SetupException e) {
            terminal.notice("Could not look for its dead letter: " + e.getMessage());
            return false;
        }
    }

    private Optional<ResultPrinter.Line> wanted(ConsumerRecord<byte[], byte[]> record, Terminal terminal) {
        Optional<ResultPrinter.Line> line = ResultPrinter.Line.of(
                record,
                tombstone -> id != null && keysOfId.contains(ByteBuffer.wrap(tombstone.key())) ? id : tombstone.id());
        if (line.isEmpty()) {
            terminal.notice("Skipped " + TopicPartitionOffset.of(record) + ", which is not a result.");
        }
        line = line.filter(found -> id == null || id.equals(found.id()));
        if (id != null && line.isPresent() && record.key() != null) {
            keysOfId.add(ByteBuffer.wrap(record.key()));
        }
        return line;
    }
}
