package notescaping.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import notescaping.bench.rivals.Contender;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.local.DataFolder;
import notescaping.solver.rules.Limits;

/** How fast the job, its rivals and the floor work off a backlog, each in a new process. The broker runs in this one. */
final class RivalsSection {
    private static final int ROUNDS = Integer.getInteger("bench.rounds", 3);
    private static final int VARIANTS_BACKLOG = 12_000_000;

    private final BenchCluster bench;
    private final Path scratch;

    /** A contender's progress at one moment. */
    private record Mark(long cases, long nanos, long processorNanos) {}

    private record Span(Mark from, Mark to) {
        double casesASecond() {
            return 1e9 * (to.cases - from.cases) / (to.nanos - from.nanos);
        }

        double processorSecondsAMillion() {
            return (to.processorNanos - from.processorNanos) / 1e3 / (to.cases - from.cases);
        }
    }

    /** Cold is from the process's start through a quarter of the backlog, and warm is the backlog's second half. */
    private record Run(Span cold, Span warm, double bytesAResult) {}

    private record Backlog(String topic, CaseFeed feed, int count) {}

    private record Entrant(String name, Contender contender, Backlog backlog, List<String> options, List<Run> runs) {
        Entrant(String name, Contender contender, Backlog backlog, String... options) {
            this(name, contender, backlog, List.of(options), new ArrayList<>());
        }

        double median(ToDoubleFunction<Run> figure) {
            Samples samples = new Samples();
            runs.forEach(run -> samples.add(figure.applyAsDouble(run)));
            return samples.median();
        }

        double warmRate() {
            return median(run -> run.warm().casesASecond());
        }

        String warmCost() {
            return Table.number(median(run -> run.warm().processorSecondsAMillion()), " s");
        }
    }

    private RivalsSection(BenchCluster bench, Path scratch) {
        this.bench = bench;
        this.scratch = scratch;
    }

    static void run(DataFolder folder) throws Exception {
        Table.start("Cases", "Contender", "Warm", "Job ÷ it", "Warm CPU", "Cold", "Job ÷ it");
        try (BenchCluster bench = new BenchCluster(folder)) {
            RivalsSection section = new RivalsSection(bench, folder.scratch());
            section.compare(section.publish("small", CaseFeed.small(), 24_000_000));
            section.compare(section.publish("medium", CaseFeed.json(1000, 100), 240_000));
            section.compare(section.publish("full-size", CaseFeed.json(Limits.DEFAULT_MAX_SIZE, 5), 800));
        }
    }

    private void compare(Backlog backlog) throws Exception {
        List<Entrant> entrants = race(Stream.of(Contender.values())
                .map(contender ->
                        new Entrant(contender.name().toLowerCase(Locale.ROOT).replace('_', ' '), contender, backlog))
                .toList());
        ToDoubleFunction<Run> cold = run -> run.cold().casesASecond();
        for (Entrant each : entrants) {
            Table.row(
                    backlog.topic(),
                    each.name(),
                    Table.number(each.warmRate(), ""),
                    Table.ratio(entrants.get(0).warmRate(), each.warmRate()),
                    each.warmCost(),
                    Table.number(each.median(cold), ""),
                    Table.ratio(entrants.get(0).median(cold), each.median(cold)));
        }
    }

    /** The job against itself: with its cases in an envelope, and with other formats and compressions of its results. */
    static void compareVariants(DataFolder folder) throws Exception {
        Table.start("Variant", "Warm", "÷ plain", "Warm CPU", "Bytes a result");
        try (BenchCluster bench = new BenchCluster(folder)) {
            RivalsSection section = new RivalsSection(bench, folder.scratch());
            Backlog plain = section.publish("small", CaseFeed.distinct(), VARIANTS_BACKLOG);
            Backlog events = section.publish("events", CaseFeed.distinct().in(CaseForm.DEBEZIUM), VARIANTS_BACKLOG);
            String typed = "--results-format=connect-json";
            List<Entrant> entrants = section.race(List.of(
                    new Entrant("plain", Contender.JOB, plain),
                    new Entrant("cases in Debezium's envelope", Contender.JOB, events),
                    new Entrant("results in lz4", Contender.JOB, plain, "-Xcompression.type=lz4"),
                    new Entrant("results in zstd", Contender.JOB, plain, "-Xcompression.type=zstd"),
                    new Entrant("connect-json results", Contender.JOB, plain, typed),
                    new Entrant("connect-json results in lz4", Contender.JOB, plain, typed, "-Xcompression.type=lz4")));
            for (Entrant each : entrants) {
                Table.row(
                        each.name(),
                        Table.number(each.warmRate(), ""),
                        Table.ratio(each.warmRate(), entrants.get(0).warmRate()),
                        each.warmCost(),
                        Table.number(each.median(Run::bytesAResult), ""));
            }
        }
    }

    private Backlog publish(String topic, CaseFeed feed, int count) {
        feed.publish(bench.settings(topic).kafka(), count);
        return new Backlog(topic, feed, count);
    }

    /** They take turns, so that a slow spell of the machine affects all alike. */
    private List<Entrant> race(List<Entrant> entrants) throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            for (Entrant each : entrants) {
                each.runs().add(drain(each));
            }
        }
        return entrants;
    }

    private Run drain(Entrant entrant) throws Exception {
        KafkaSettings kafka = bench.settings(entrant.backlog().topic()).kafka();
        int count = entrant.backlog().count();
        List<Mark> marks = new ArrayList<>(List.of(new Mark(0, System.nanoTime(), 0)));
        Process process = start(entrant.contender(), kafka, entrant.options());
        try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
            for (int wanted : List.of(count / 4, count / 2, count)) {
                long written = BenchCluster.awaitResults(admin, wanted);
                marks.add(new Mark(
                        written,
                        System.nanoTime(),
                        process.info().totalCpuDuration().orElseThrow().toNanos()));
            }
            entrant.backlog().feed().checkResults(kafka, count);
            return new Run(
                    new Span(marks.get(0), marks.get(1)),
                    new Span(marks.get(2), marks.get(3)),
                    (double) bench.bytesOf(kafka.resultsTopic()) / count);
        } finally {
            process.destroyForcibly().waitFor();
            BenchCluster.deleteOutputs(kafka);
        }
    }

    private Process start(Contender contender, KafkaSettings kafka, List<String> options) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "contender");
        String jvm = "-Xms1g -Xmx1g --add-opens=java.base/java.util=ALL-UNNAMED ";
        List<String> command = new ArrayList<>(
                TimedProcess.java(jvm + Contender.class.getName(), contender.name(), folder.toString()));
        command.addAll(List.of(BenchCluster.options(kafka).strip().split(" ")));
        command.addAll(options);
        return new ProcessBuilder(command).inheritIO().start();
    }
}
