package notescaping.bench;

import java.nio.file.Path;
import java.util.EnumSet;
import notescaping.bench.FormatsBenchmark.Format;
import notescaping.generate.Shape;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Avro and Protobuf against JSON through Jackson. */
final class FormatsSection {
    private static final int ROUNDS = 3;

    private FormatsSection() {}

    static void run() throws RunnerException {
        Table.start("Shape", "JSON through Jackson", "Avro", "÷ JSON", "Protobuf", "÷ JSON");
        for (Shape shape : EnumSet.complementOf(EnumSet.of(Shape.TINY))) {
            Samples json = new Samples();
            Samples avro = new Samples();
            Samples protobuf = new Samples();
            // Take turns, so that a slow spell of the machine affects all alike.
            for (int round = 0; round < ROUNDS; round++) {
                json.add(millis(shape, Format.JSON));
                avro.add(millis(shape, Format.AVRO));
                protobuf.add(millis(shape, Format.PROTOBUF));
            }
            Table.row(
                    Table.name(shape),
                    Table.number(json.median(), " ms"),
                    Table.number(avro.median(), " ms"),
                    Table.ratio(avro.median(), json.median()),
                    Table.number(protobuf.median(), " ms"),
                    Table.ratio(protobuf.median(), json.median()));
        }
    }

    private static double millis(Shape shape, Format format) throws RunnerException {
        Path schemas = Path.of(System.getProperty("bench.escape")).resolveSibling("schemas");
        return new Runner(new OptionsBuilder()
                        .include(FormatsBenchmark.class.getName())
                        .param("shape", shape.name())
                        .param("format", format.name())
                        .jvmArgsAppend("-D" + FormatsBenchmark.SCHEMAS + "=" + schemas)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics()
                .getPercentile(50);
    }
}
