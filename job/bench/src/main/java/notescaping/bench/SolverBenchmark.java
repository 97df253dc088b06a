package notescaping.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import notescaping.generate.DocumentFormat;
import notescaping.generate.Shape;
import notescaping.solver.Outcome;
import notescaping.solver.Solver;
import notescaping.solver.rules.Limits;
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

/** Read, check, solve and route: warm, on one thread. */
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
    public Form form = Form.TEXT;

    @Param("100000")
    public int size;

    private final Solver solver = new Solver(Limits.LARGEST_MAX_SIZE);
    private byte[] document = new byte[0];

    /**
     * How the cases are written. Unusual JSON has a field name in snake_case, which the fast reader leaves to Jackson.
     */
    public enum Form {
        TEXT,
        JSON,
        UNUSUAL_JSON
    }

    @Setup
    public void prepare() throws IOException {
        Workload workload = Workload.of(shape, form == Form.TEXT ? DocumentFormat.TEXT : DocumentFormat.JSON, size);
        document = form == Form.UNUSUAL_JSON
                ? new String(workload.document(), UTF_8)
                        .replace("floorCosts", "floor_costs")
                        .getBytes(UTF_8)
                : workload.document();
        workload.check(solve());
    }

    @Benchmark
    public Outcome solve() {
        return solver.solve(document);
    }
}
