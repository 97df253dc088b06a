package notescaping.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import notescaping.generate.DocumentFormat;
import notescaping.generate.Shape;
import notescaping.registry.decode.WriterSchema;
import notescaping.solver.Building;
import notescaping.solver.Ladder;
import notescaping.solver.Outcome;
import notescaping.solver.Solver;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.rules.Limits;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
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

/**
 * Decode, read, check, solve and route one full-size case of a shipped schema that is in the cache: warm, on one
 * thread.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class FormatsBenchmark {
    static final String SCHEMAS = "bench.schemas";

    @Param
    public Shape shape = Shape.CHAIN;

    @Param
    public Format format = Format.AVRO;

    private final Solver solver = new Solver();
    private Supplier<Outcome> solving = () -> solver.solve(new byte[0]);

    /** The JSON has ladders as arrays, and a name in snake_case, which the fast reader leaves to Jackson. */
    public enum Format {
        JSON,
        AVRO,
        PROTOBUF
    }

    @Setup
    public void prepare() throws IOException {
        Workload workload = Workload.of(shape, DocumentFormat.JSON, Limits.DEFAULT_MAX_SIZE);
        if (format == Format.JSON) {
            byte[] json = new String(workload.document(), UTF_8)
                    .replace("floorCosts", "floor_costs")
                    .getBytes(UTF_8);
            solving = () -> solver.solve(json);
        } else {
            Building building = solver.read(workload.document()).get(0);
            byte[] value = format == Format.AVRO ? avro(building) : protobuf(building);
            Path file = Path.of(System.getProperty(SCHEMAS), format == Format.AVRO ? "case.avsc" : "case.proto");
            WriterSchema schema = WriterSchema.parse(1, format.name(), Files.readString(file), Map.of());
            solving = () -> schema.read(value, CasePointer.NONE, solver::solve).outcome();
        }
        workload.check(solve());
    }

    @Benchmark
    public Outcome solve() {
        return solving.get();
    }

    private static int[] numbers(Ladder ladder) {
        return new int[] {ladder.fromFloor(), ladder.fromRoom(), ladder.toFloor(), ladder.toRoom(), ladder.healthGain()
        };
    }

    private static byte[] avro(Building building) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(new byte[] {0, 0, 0, 0, 1});
        Encoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        out.writeIndex(0);
        out.writeInt(building.floors());
        out.writeInt(building.rooms());
        out.setItemCount(building.floors());
        for (int floor = 1; floor <= building.floors(); floor++) {
            out.writeInt(building.floorCost(floor));
        }
        out.writeArrayEnd();
        out.setItemCount(building.ladderCount());
        for (int ladder = 1; ladder <= building.ladderCount(); ladder++) {
            for (int number : numbers(building.ladder(ladder))) {
                out.writeInt(number);
            }
        }
        out.writeArrayEnd();
        return bytes.toByteArray();
    }

    private static byte[] protobuf(Building building) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(new byte[] {0, 0, 0, 0, 1, 0});
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        out.writeInt32(2, building.floors());
        out.writeInt32(3, building.rooms());
        ByteArrayOutputStream field = new ByteArrayOutputStream();
        CodedOutputStream inner = CodedOutputStream.newInstance(field);
        for (int floor = 1; floor <= building.floors(); floor++) {
            inner.writeInt32NoTag(building.floorCost(floor));
        }
        inner.flush();
        out.writeByteArray(4, field.toByteArray());
        for (int ladder = 1; ladder <= building.ladderCount(); ladder++) {
            field.reset();
            int[] numbers = numbers(building.ladder(ladder));
            for (int i = 0; i < numbers.length; i++) {
                inner.writeInt32(i + 1, numbers[i]);
            }
            inner.flush();
            out.writeByteArray(5, field.toByteArray());
        }
        out.flush();
        return bytes.toByteArray();
    }
}
