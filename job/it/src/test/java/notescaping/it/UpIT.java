package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** "escape up" as a process, in a heap of 512 MiB. */
@Isolated
class UpIT {
    private final int port = Ports.free();

    @TempDir
    Path temporary;

    private ChildProcess up(String... options) throws IOException {
        return ChildProcess.escape(
                temporary,
                Stream.concat(Stream.of("up", "--port", "" + port, "--ui-port", "0"), Stream.of(options))
                        .toArray(String[]::new));
    }

    private Topics topics() {
        return new Topics("escape", Map.of("bootstrap.servers", "127.0.0.1:" + port));
    }

    @Test
    @Tag("faults")
    void itResumesAfterBeingKilledOrInterruptedWithNothingLostOrRepeated(@TempDir Path folder) throws Exception {
        String data = folder.resolve("my data").toString();
        List<String> expected = new ArrayList<>();
        for (int start = 1; start <= 3; start++) {
            // The second start follows a kill -9, with a transaction open that it must end.
            try (ChildProcess up = up("--data-dir", data, "--delivery", start == 2 ? "at-least-once" : "exactly-once");
                    Topics topics = topics()) {
                up.awaitLine("ready");
                String part = topics.sendPart(
                        "upload",
                        start + "/3",
                        List.of("2 2 1\n", "1 1\n", "1 1 2 2 9").get(start - 1));
                for (int i = 0; i < 300; i++) {
                    expected.add(topics.send("k" + i, Cases.gaining(i + 1)) + " -" + (i + 1));
                    if (i == 100) {
                        topics.awaitOutputs(expected.size());
                    }
                }
                topics.awaitWritten(expected.size());
                if (start == 2) {
                    assertThat(CommandResult.command("up", "--port", "0", "--ui-port", "0", "--data-dir", data)
                                    .err())
                            .contains("in use by another");
                    topics.awaitOutputs(expected.size());
                    assertThat(up.interrupt()).isEqualTo(143);
                } else if (start == 3) {
                    expected.add(part + " -9");
                    topics.awaitGroupAt(903);
                    assertThat(topics.awaitOutcomes(expected.size())).containsExactlyInAnyOrderElementsOf(expected);
                }
            }
        }
    }

    @Test
    @Tag("faults")
    void itServesTheWebUiSurvivesRecordsThatUnpackToMoreThanItsHeapAndCleansUp() throws Exception {
        try (ChildProcess up = up();
                Topics topics = topics()) {
            String ui = up.awaitLine("ready").replaceAll(".* ", "");
            assertThat(Project.get(ui)).contains("Flink Web Dashboard");
            assertThat(Project.get(ui + "/jobs/overview")).contains("Not Escaping", "RUNNING");

            ChildProcess submit = ChildProcess.escape(Map.of(), topics.with("submit", "--upgrade", "--flink", ui));
            assertThat(submit.awaitExit()).isEqualTo(2);
            assertThat(submit.err()).contains("belongs to 'escape up'");

            List<String> expected = new ArrayList<>();
            // One transaction, so that a single fetch holds them all: over a gigabyte, unpacked.
            try (KafkaProducer<byte[], byte[]> zipped =
                    topics.producer(Map.of("compression.type", "zstd", "transactional.id", "zipped"))) {
                zipped.initTransactions();
                zipped.beginTransaction();
                for (int i = 0; i < 64; i++) {
                    String padded = Cases.gaining(1) + " ".repeat(i % 8 == 0 ? 65 << 20 : 10 << 20);
                    expected.add(
                            Topics.place(zipped.send(topics.record("k", padded)).get())
                                    + (i % 8 == 0 ? " TOO_LARGE" : " -1"));
                }
                zipped.commitTransaction();
            }

            assertThat(topics.awaitOutcomes(expected.size())).containsExactlyInAnyOrderElementsOf(expected);
            expected.addAll(sendOneLargerThanTheHeapAmongOthers(topics));
            assertThat(topics.awaitOutcomes(expected.size())).containsExactlyInAnyOrderElementsOf(expected);
            String job =
                    Project.tree(Project.get(ui + "/jobs")).at("/jobs/0/id").asText();
            assertThat(Project.tree(Project.get(ui + "/jobs/" + job + "/exceptions"))
                            .requiredAt("/exceptionHistory/entries"))
                    .isEmpty();
            assertThat(up.interrupt()).isEqualTo(143);
            assertThat(up.err()).contains("publish").doesNotContain("Exception");
        }
        assertThat(temporary).isEmptyDirectory();
    }

    /** In one transaction, so that one poll meets them all. Those just before it fill that poll. */
    private static List<String> sendOneLargerThanTheHeapAmongOthers(Topics topics) throws Exception {
        List<String> expected = new ArrayList<>();
        try (KafkaProducer<byte[], byte[]> zipped = topics.producer(Map.of(
                "compression.type",
                "zstd",
                "transactional.id",
                "zipped",
                "max.request.size",
                600 << 20,
                "buffer.memory",
                600 << 20))) {
            zipped.initTransactions();
            zipped.beginTransaction();
            for (int i = 0; i < 24; i++) {
                byte[] value = i == 14
                        ? new byte[520 << 20]
                        : Topics.bytes(Cases.gaining(2) + " ".repeat(i % 4 == 2 ? 6 << 20 : 0));
                expected.add(Topics.place(zipped.send(new ProducerRecord<>(topics.cases, i % 4, null, value))
                                .get())
                        + (i == 14 ? " TOO_LARGE" : " -2"));
            }
            zipped.commitTransaction();
        }
        return expected;
    }

    @Test
    void aPortInUseIsOneLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CommandResult ran = CommandResult.command("up", "--port", "0", "--ui-port", "" + taken.getLocalPort());

            assertThat(ran.lines(2)).isEmpty();
            assertThat(ran.err())
                    .contains("port " + taken.getLocalPort() + " is in use", "--ui-port")
                    .hasLineCount(1);
        }
    }

    @Test
    @Tag("faults")
    void aBoundedStartTakesFlinkSettingsAnswersWhatWaitsAndEnds(@TempDir Path data) throws Exception {
        try (LocalKafka kafka = LocalKafka.start(data.resolve("kafka"), port, Map.of());
                Topics topics = topics()) {
            topics.create(1, Topics.STOCK_LIMIT, topics.cases).send("k", Cases.gaining(3));
            Files.createFile(data.resolve("escape-data"));
        }

        try (ChildProcess up = up("--data-dir", data.toString(), "--bounded")) {
            assertThat(up.succeed()).startsWith("ready");
        }

        try (ChildProcess up = up(
                        "--data-dir", data.toString(), "-D", "pipeline.name=Renamed", "-D", "parallelism.default=3");
                Topics topics = topics()) {
            String ui = up.awaitLine("ready").replaceAll(".* ", "");
            assertThat(topics.outcomes()).containsExactly("0@0 -3");
            JsonNode job = Project.tree(Project.get(ui + "/jobs/overview")).at("/jobs/0");
            assertThat(job.get("name").asText()).isEqualTo("Renamed");
            assertThat(job.at("/tasks/total").asInt()).isEqualTo(6);
        }
    }
}
