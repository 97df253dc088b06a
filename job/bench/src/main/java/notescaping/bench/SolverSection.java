package notescaping.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import notescaping.generate.DocumentFormat;
import notescaping.generate.Shape;
import notescaping.result.ResultFormat;
import notescaping.solver.rules.Limits;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The warm solver and the command against a peer, how it grows with its input, and what each format costs. */
final class SolverSection {
    private static final int ROUNDS = 3;
    private static final int DOCUMENTS = 60;
    private static final int FULL = Limits.DEFAULT_MAX_SIZE;

    private SolverSection() {}

    private record Score(double millis, double bytes) {}

    static void compare(Path scratch, String peer) throws Exception {
        Table.start(
                "Shape",
                "Peer",
                "Library",
                "Speed-up",
                "`escape solve`",
                "Speed-up",
                "JSON ÷ text",
                "Allocated ÷ input");
        for (Shape shape : Shape.values()) {
            String options = "--size " + FULL + " --shape " + Table.name(shape) + " --count ";
            Path one = TimedProcess.generate(scratch.resolve("one.txt"), options + Workload.casesOf(shape));
            Path many =
                    TimedProcess.generate(scratch.resolve("many.txt"), options + DOCUMENTS * Workload.casesOf(shape));
            List<String> peers = List.of("sh", "-c", "exec " + peer);
            List<String> answers = TimedProcess.run(peers, many).lines();
            Samples text = new Samples();
            Samples json = new Samples();
            Samples theirs = new Samples();
            Samples ours = new Samples();
            Samples bytes = new Samples();
            // Take turns, so that a slow spell of the machine affects all alike.
            for (int round = 0; round < ROUNDS; round++) {
                Score score = score(shape, CaseForm.TEXT, FULL);
                text.add(score.millis());
                bytes.add(score.bytes());
                json.add(score(shape, CaseForm.JSON, FULL).millis());
                theirs.add(eachFurther(file -> peers, one, many, answers));
                ours.add(eachFurther(file -> TimedProcess.escape("solve", file), one, many, answers));
            }
            Table.row(
                    Table.name(shape),
                    Table.number(theirs.median(), " ms"),
                    Table.number(text.median(), " ms"),
                    Table.ratio(theirs.median(), text.median()),
                    Table.number(ours.median(), " ms"),
                    Table.ratio(theirs.median(), ours.median()),
                    Table.ratio(json.median(), text.median()),
                    Table.ratio(bytes.median(), (double) Files.size(one)));
        }
    }

    /** What each document after the first adds to a whole process, pinned to one core. */
    private static double eachFurther(Function<Path, List<String>> command, Path one, Path many, List<String> answers)
            throws Exception {
        Function<Path, List<String>> pinned = file -> TimedProcess.command("taskset -c 0", command.apply(file));
        double first = TimedProcess.run(pinned.apply(one), one).millis();
        TimedProcess all = TimedProcess.run(pinned.apply(many), many);
        if (!all.lines().equals(answers)) {
            throw new IllegalStateException("The command and the peer disagree");
        }
        return (all.millis() - first) / (DOCUMENTS - 1);
    }

    static void growth() throws Exception {
        Table.start("From 100,000 to 1,000,000", "Input", "Time", "Allocated");
        for (Shape shape : List.of(Shape.MANY_FLOORS, Shape.TWO_FLOORS, Shape.HUNDRED_FLOORS, Shape.CHAIN)) {
            Samples time = new Samples();
            Samples bytes = new Samples();
            for (int round = 0; round < ROUNDS; round++) {
                Score small = score(shape, CaseForm.TEXT, FULL);
                Score large = score(shape, CaseForm.TEXT, Limits.LARGEST_MAX_SIZE);
                time.add(large.millis() / small.millis());
                bytes.add(large.bytes() / small.bytes());
            }
            double input = (double) Workload.of(shape, DocumentFormat.TEXT, Limits.LARGEST_MAX_SIZE)
                            .document()
                            .length
                    / Workload.of(shape, DocumentFormat.TEXT, FULL).document().length;
            Table.row(
                    Table.name(shape),
                    Table.number(input, "×"),
                    Table.number(time.median(), "×"),
                    Table.number(bytes.median(), "×"));
        }
    }

    /** Each form of a case against plain JSON, and each format of a result against JSON's. */
    static void formats() throws RunnerException {
        List<CaseForm> forms = List.copyOf(EnumSet.complementOf(EnumSet.of(CaseForm.TEXT)));
        compareAtEachSize("Case", forms, (form, size) -> score(Shape.MANY_FLOORS, form, size, ""));
        compareAtEachSize(
                "Result",
                List.of(ResultFormat.values()),
                (format, size) -> score(Shape.MANY_FLOORS, CaseForm.JSON, size, format.name()));
    }

    private interface Scoring<T> {
        Score of(T variant, int size) throws RunnerException;
    }

    /** The first variant is the baseline. They take turns, so that a slow spell of the machine affects all alike. */
    private static <T extends Enum<T>> void compareAtEachSize(String title, List<T> variants, Scoring<T> scoring)
            throws RunnerException {
        List<Integer> sizes = List.of(5, 1000, FULL);
        Map<List<Object>, Samples> times = new HashMap<>();
        for (int size : sizes) {
            for (int round = 0; round < ROUNDS; round++) {
                for (T variant : variants) {
                    times.computeIfAbsent(List.of(variant, size), first -> new Samples())
                            .add(scoring.of(variant, size).millis());
                }
            }
        }
        Table.start(title, "Small", "Medium", "Full-size");
        for (T variant : variants) {
            List<String> cells = new ArrayList<>(
                    List.of(variant.name().toLowerCase(Locale.ROOT).replace('_', '-')));
            for (int size : sizes) {
                double time = requireNonNull(times.get(List.of(variant, size))).median();
                double baseline = requireNonNull(times.get(List.of(variants.get(0), size)))
                        .median();
                cells.add(variant == variants.get(0) ? Table.number(1000 * time, " µs") : Table.ratio(time, baseline));
            }
            Table.row(cells.toArray(String[]::new));
        }
    }

    private static Score score(Shape shape, CaseForm form, int size) throws RunnerException {
        return score(shape, form, size, "");
    }

    private static Score score(Shape shape, CaseForm form, int size, String results) throws RunnerException {
        RunResult run = new Runner(new OptionsBuilder()
                        .include(SolverBenchmark.class.getName())
                        .param("shape", shape.name())
                        .param("form", form.name())
                        .param("size", Integer.toString(size))
                        .param("results", results)
                        .jvmArgsAppend("-Dbench.escape=" + TimedProcess.ESCAPE)
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
        return new Score(
                run.getPrimaryResult().getStatistics().getPercentile(50),
                requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore());
    }
}
