package notescaping.bench;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import notescaping.generate.Notation;
import notescaping.generate.Shape;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The warm solver against a peer and the textbook solution, and how it grows with its input. */
final class SolverSection {
    private static final int ROUNDS = 3;
    private static final int PEER_RUNS = 7;
    private static final int TEXTBOOK_RUNS = 7;
    private static final int FULL = Limits.DEFAULT_MAX_SIZE;

    private SolverSection() {}

    private record Score(double millis, double bytes) {}

    static void compare(Path scratch, @Nullable String peer) throws Exception {
        Table.start(
                "Shape",
                "Text",
                "Peer",
                "Speed-up, at least 5×",
                "Textbook, warm",
                "JSON ÷ text, at most 2×",
                "Unusual JSON ÷ text",
                "Allocated ÷ input, at most 3×");
        for (Shape shape : Shape.values()) {
            Workload workload = Workload.of(shape, Notation.TEXT, FULL);
            Samples text = new Samples();
            Samples json = new Samples();
            Samples peers = new Samples();
            Samples bytes = new Samples();
            // In turns, so that a slow spell of the machine falls on all alike.
            for (int round = 0; round < ROUNDS; round++) {
                Score score = score(shape, SolverBenchmark.Form.TEXT, FULL);
                text.add(score.millis());
                bytes.add(score.bytes());
                json.add(score(shape, SolverBenchmark.Form.JSON, FULL).millis());
                peers.add(peer == null ? 0 : timePeer(peer, workload, scratch));
            }
            Table.row(
                    Table.name(shape),
                    Table.number(text.median(), " ms"),
                    peer == null ? "no --peer" : Table.number(peers.median(), " ms"),
                    peer == null ? "" : Table.atLeast(peers.median() / text.median(), 5),
                    Table.number(timeTextbook(workload), " ms"),
                    Table.atMost(json.median() / text.median(), 2),
                    Table.number(
                            score(shape, SolverBenchmark.Form.UNUSUAL_JSON, FULL)
                                            .millis()
                                    / text.median(),
                            "×"),
                    Table.atMost(bytes.median() / workload.document().length, 3));
        }
    }

    static void growth() throws Exception {
        Table.start("From 100,000 to 1,000,000", "Input", "Time", "Allocated");
        for (Shape shape : List.of(Shape.MANY_FLOORS, Shape.TWO_FLOORS, Shape.HUNDRED_FLOORS, Shape.CHAIN)) {
            Score small = score(shape, SolverBenchmark.Form.TEXT, FULL);
            Score large = score(shape, SolverBenchmark.Form.TEXT, Limits.LARGEST_MAX_SIZE);
            double input = (double) Workload.of(shape, Notation.TEXT, Limits.LARGEST_MAX_SIZE)
                            .document()
                            .length
                    / Workload.of(shape, Notation.TEXT, FULL).document().length;
            Table.row(
                    Table.name(shape),
                    Table.number(input, "×"),
                    Table.number(large.millis() / small.millis(), "×"),
                    Table.number(large.bytes() / small.bytes(), "×"));
        }
    }

    private static Score score(Shape shape, SolverBenchmark.Form form, int size) throws RunnerException {
        RunResult run = new Runner(new OptionsBuilder()
                        .include(SolverBenchmark.class.getName())
                        .param("shape", shape.name())
                        .param("form", form.name())
                        .param("size", Integer.toString(size))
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

    /** A peer is a whole process, so the time to start one that does nothing is taken off. */
    private static double timePeer(String peer, Workload workload, Path scratch) throws Exception {
        Path file = Files.write(scratch.resolve("input.txt"), workload.document());
        Samples solving = new Samples();
        Samples idle = new Samples();
        for (int run = 0; run < PEER_RUNS; run++) {
            Timed timed = Timed.run(List.of("sh", "-c", "exec " + peer), file);
            workload.check("The peer", timed.lines());
            solving.add(timed.millis());
            idle.add(Timed.run(List.of("sh", "-c", "exec env true"), file).millis());
        }
        return solving.median() - idle.median();
    }

    private static double timeTextbook(Workload workload) throws IOException {
        Samples millis = new Samples();
        for (int run = 0; run < TEXTBOOK_RUNS; run++) {
            long start = System.nanoTime();
            String answers = Textbook.solveAll(new ByteArrayInputStream(workload.document()));
            millis.add((System.nanoTime() - start) / 1e6);
            workload.check("Another run", answers.lines().toList());
        }
        return millis.median();
    }
}
