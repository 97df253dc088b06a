package notescaping.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import notescaping.generate.DocumentFormat;
import notescaping.generate.Shape;
import notescaping.record.TopicPartitionOffset;
import notescaping.registry.decode.DirectSolver;
import notescaping.result.Result;
import notescaping.result.ResultEncoder;
import notescaping.result.ResultFormat;
import notescaping.solver.Outcome;
import notescaping.solver.Solution;
import notescaping.solver.Solver;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Decode, read, check, solve and route: warm, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class SolverBenchmark {
    @Param
    public Shape shape = Shape.CHAIN;

    @Param
    public CaseForm form = CaseForm.TEXT;

    @Param("100000")
    public int size;

    /** A format in which to write the result too. */
    @Param("")
    public String results = "";

    private final List<byte[]> documents = new ArrayList<>();
    private Function<byte[], Outcome> solving = new Solver(Limits.LARGEST_MAX_SIZE)::solve;
    private @Nullable ResultEncoder encoder;
    private int next;

    /** Smaller cases take turns, so that the processor can't learn the branches of one. */
    @Setup
    public void prepare() throws IOException {
        DirectSolver direct = new DirectSolver(Limits.LARGEST_MAX_SIZE);
        form.schema().ifPresent(schema -> solving = value -> requireNonNull(direct.solve(schema, value)));
        encoder = results.isEmpty() ? null : new ResultEncoder(ResultFormat.valueOf(results), 1);
        for (int i = 0; i < Math.min(1000, Math.max(1, 50_000 / size)); i++) {
            DocumentFormat format = form == CaseForm.TEXT ? DocumentFormat.TEXT : DocumentFormat.JSON;
            Workload workload = form.of(Workload.of(shape, format, size, Workload.casesOf(shape), 1627 + i));
            workload.check(solving.apply(workload.document()));
            documents.add(workload.document());
        }
    }

    @Benchmark
    public Object solve() {
        next = next + 1 < documents.size() ? next + 1 : 0;
        Outcome outcome = solving.apply(documents.get(next));
        if (encoder == null) {
            return outcome;
        }
        Solution solution = ((Outcome.Solved) outcome).answers().get(0).solution();
        return encoder.encode(
                new Result("order-1234567", 1, 1, solution, new TopicPartitionOffset("escape-cases", 0, next)), true);
    }
}
