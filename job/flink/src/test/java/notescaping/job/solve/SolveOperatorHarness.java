package notescaping.job.solve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.job.EscapeJob;
import notescaping.job.OutputSerializer;
import notescaping.job.connector.ShuffleBatch;
import notescaping.kafka.OutputTopics;
import notescaping.options.JobCommand;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import notescaping.record.RecordLimit;
import notescaping.record.TopicPartitionOffset;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateBackendLoader;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.kafka.common.header.Header;

/** The solve operator in Flink's keyed test harness, with fixed topic limits instead of a broker. */
final class SolveOperatorHarness implements AutoCloseable {
    static final String CASE = "5 3 3\n5 17 8 1 4\n1 3 3 3 4\n3 1 5 2 5\n3 2 5 1 6\n";

    /** As long as a real one. */
    static final byte[] LOG = bytes("7fe3a1b2:4Jx0Zb7vQnS1y0m3kq9T2A:3");

    final KeyedOneInputStreamOperatorTestHarness<String, ShuffleBatch, Output> flink;
    private long offset;
    private String backend = "hashmap";

    SolveOperatorHarness(int topicBytes, boolean inMemory, String... options) throws Exception {
        RecordLimit limit = new RecordLimit(topicBytes);
        SolveOperator operator = new SolveOperator(JobCommand.parse(options).orElseThrow(), EscapeJob.UPLOAD_STATE) {
            @Override
            OutputTopics outputTopics() {
                return new OutputTopics("results", limit, "dead", limit);
            }

            @Override
            boolean checkpointsToMemory() {
                return inMemory;
            }
        };
        flink = new KeyedOneInputStreamOperatorTestHarness<>(operator, ShuffleBatch::shuffleKey, Types.STRING);
    }

    /** Picks the state backend by its name in Flink's settings. */
    SolveOperatorHarness use(String name) throws Exception {
        backend = name;
        flink.setStateBackend(StateBackendLoader.loadStateBackendFromConfig(
                Configuration.fromMap(Map.of("state.backend.type", name)),
                getClass().getClassLoader(),
                null));
        flink.setup(new OutputSerializer());
        return this;
    }

    static SolveOperatorHarness open(String... options) throws Exception {
        return withLimit(1 << 20, options);
    }

    static SolveOperatorHarness withLimit(int topicBytes, String... options) throws Exception {
        SolveOperatorHarness harness = new SolveOperatorHarness(topicBytes, false, options).use("hashmap");
        harness.flink.open();
        return harness;
    }

    /** A new operator that starts from this one's checkpoint at the given time. */
    SolveOperatorHarness restartedAt(long time, String... options) throws Exception {
        SolveOperatorHarness next = new SolveOperatorHarness(1 << 20, false, options);
        next.use(backend);
        next.offset = offset;
        next.flink.setProcessingTime(time);
        next.flink.initializeState(flink.snapshot(1, 1));
        next.flink.open();
        return next;
    }

    void send(String key, String value, String... headers) throws Exception {
        send(
                bytes(key),
                bytes(value),
                Stream.of(headers)
                        .map(header -> header.split("=", 2))
                        .map(pair -> EscapeHeaders.of(pair[0], pair[1]))
                        .toList());
    }

    void send(byte[] key, byte[] value, List<Header> headers) throws Exception {
        flink.processElement(
                new ShuffleBatch(List.of(new KafkaRecord(
                        new TopicPartitionOffset("cases", 0, offset++),
                        1234,
                        key,
                        value,
                        RecordLimit.length(value),
                        headers,
                        LOG))),
                0);
    }

    void sendPart(String key, String token, String place, String value) throws Exception {
        send(key, value, "escape.upload=" + token, "escape.part=" + place);
    }

    void passSeconds(int seconds) throws Exception {
        for (int i = 0; i < seconds; i++) {
            flink.setProcessingTime(flink.getProcessingTime() + 1000);
        }
    }

    List<Output> outputs() {
        return flink.extractOutputValues();
    }

    /** Each output as "offset answer" or "offset CODE". */
    List<String> outcomes() {
        return outputs().stream()
                .map(output -> output.topic().equals("dead")
                        ? header(output, "escape.source.offset") + " " + header(output, "escape.error.code")
                        : text(output.value()).replaceAll(".*\"answer\":\"([^\"]*)\".*\"offset\":(\\d+).*", "$2 $1"))
                .toList();
    }

    void assertNothingIsLeft() {
        assertThat(flink.numKeyedStateEntries()).as("state entries").isZero();
        assertThat(flink.numProcessingTimeTimers()).as("timers").isZero();
    }

    static String header(Output record, String name) {
        return EscapeHeaders.text(record.headers(), name).orElse(null);
    }

    static byte[] bytes(String text) {
        return text == null ? null : text.getBytes(UTF_8);
    }

    static String text(byte[] bytes) {
        return new String(bytes, UTF_8);
    }

    @Override
    public void close() throws Exception {
        flink.close();
    }
}
