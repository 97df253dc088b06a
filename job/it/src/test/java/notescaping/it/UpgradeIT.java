package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.record.EscapeHeaders;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what earlier releases stored. */
@Isolated
class UpgradeIT {
    private static final String RELEASED = "job/it/src/test/resources/released/";

    /** The headers that some releases' outputs lack, each with the last format that does. */
    private static final Map<String, Integer> ADDED_AFTER = Map.of(
            EscapeHeaders.ERROR_POSITION,
            2,
            EscapeHeaders.ERROR_MAX_SIZE,
            2,
            EscapeHeaders.SOURCE_LOG,
            3,
            EscapeHeaders.SOURCE_PARTS,
            3);

    private static final String LAST_PART = "1 1 2 2 5";

    private static Topics defaultTopics(String address) {
        return new Topics("escape", Map.of("bootstrap.servers", address));
    }

    private static List<JsonNode> records(String release, boolean inputs) {
        return Project.read(RELEASED + release + "/records.jsonl")
                .lines()
                .map(Project::tree)
                .filter(record -> record.get("topic").asText().equals("escape-cases") == inputs)
                .toList();
    }

    private static void publishInputs(String release, Topics topics) throws Exception {
        topics.create(4, Topics.STOCK_LIMIT, topics.cases, topics.results, topics.deadLetters);
        for (JsonNode stored : records(release, true)) {
            ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                    topics.cases,
                    stored.get("partition").asInt(),
                    Topics.bytes(stored.get("key").textValue()),
                    Topics.bytes(stored.get("value").textValue()));
            for (int i = 0; i < stored.get("headers").size(); i += 2) {
                record.headers()
                        .add(
                                stored.get("headers").get(i).asText(),
                                Topics.bytes(stored.get("headers").get(i + 1).asText()));
            }
            topics.send(record);
        }
    }

    private static String sendToOpenUpload(Topics topics, String place, String value) throws Exception {
        return topics.send(new ProducerRecord<>(
                topics.cases,
                0,
                Topics.bytes("open"),
                Topics.bytes(value),
                List.of(EscapeHeaders.of("escape.upload", "b"), EscapeHeaders.of("escape.part", place))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "3", "4"})
    void storedCasesGetTheOutputsTheyGotThen(String release) throws Exception {
        try (LocalKafka kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
                Topics topics = defaultTopics(kafka.address())) {
            publishInputs(release, topics);
            try (TestJob job = TestJob.start(topics, "--bounded", "-X", "max.request.size=1500")) {
                job.awaitFinish();
            }

            List<JsonNode> then = records(release, false);
            // Not the headers' values: messages may be reworded, and timestamps differ.
            assertThat(topics.awaitOutputs(then.size()))
                    .map(now -> tuple(
                            now.topic(),
                            Topics.text(now.key()),
                            comparable(Topics.text(now.value()), Topics.header(now, "escape.truncated") != null),
                            Stream.of(now.headers().toArray())
                                    .map(Header::key)
                                    .filter(name -> ADDED_AFTER.getOrDefault(name, 0) < Integer.parseInt(release))
                                    .toList()))
                    .containsExactlyInAnyOrderElementsOf(then.stream()
                            .map(old -> tuple(
                                    old.get("topic").asText(),
                                    old.get("key").textValue(),
                                    comparable(
                                            old.get("value").textValue(),
                                            old.get("headers").toString().contains("escape.truncated")),
                                    IntStream.range(0, old.get("headers").size() / 2)
                                            .mapToObj(i -> old.get("headers")
                                                    .get(2 * i)
                                                    .asText())
                                            .toList()))
                            .toList());
        }
    }

    /** A truncated letter keeps what room its message leaves, and messages may be reworded. */
    private static String comparable(String value, boolean truncated) {
        return truncated ? value.substring(0, 900) : value;
    }

    /**
     * Restores it against the topics that it was taken on, since from state format 2 on a savepoint holds their ids.
     */
    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "3", "4"})
    void aSavepointsOpenUploadCanBeFinishedAtAnotherParallelism(String release, @TempDir Path folder) throws Exception {
        unpack(release + "/data", folder);
        try (LocalKafka kafka =
                        LocalKafka.start(folder.resolve("data/kafka"), Ports.free(), Map.of("log.retention.ms", "-1"));
                Topics topics = defaultTopics(kafka.address())) {
            List<String> expected = new ArrayList<>(topics.awaitOutcomes(12));
            expected.add(sendToOpenUpload(topics, "2/2", LAST_PART) + " -5");

            try (TestJob job = TestJob.start(
                    topics,
                    Map.of(
                            "execution.state-recovery.path",
                            Project.ROOT
                                    .resolve(RELEASED + release + "/savepoint")
                                    .toString(),
                            "parallelism.default",
                            "3"))) {
                topics.awaitGroupAt(11);
                assertThat(topics.awaitOutcomes(13)).containsExactlyInAnyOrderElementsOf(expected);
            }
        }
    }

    @Test
    void aNewGroupAnswersNothingThatTheLastReleaseHadAndFinishesItsOpenUpload(@TempDir Path folder) throws Exception {
        unpack("3/data", folder);
        try (LocalKafka kafka =
                        LocalKafka.start(folder.resolve("data/kafka"), Ports.free(), Map.of("log.retention.ms", "-1"));
                Topics topics = defaultTopics(kafka.address())) {
            List<String> expected = new ArrayList<>(topics.awaitOutcomes(12));
            expected.add(sendToOpenUpload(topics, "2/2", LAST_PART) + " -5");
            topics.admin.deleteConsumerGroups(List.of(topics.group)).all().get();

            TestJob.runBounded(topics);

            assertThat(topics.outcomes()).containsExactlyInAnyOrderElementsOf(expected);
            assertThat(CommandResult.command(topics.with("audit")).lines(0))
                    .containsExactly(
                            "11 records: 8 answered once, 0 missing, 0 repeated, 0 not reached yet, 3 rejected");
        }
    }

    @Test
    void mendedAndDismissedLettersStayClosedAndKeepTheirIds(@TempDir Path folder) throws Exception {
        unpack("4/mended", folder);
        // The dismissals' topic has a retention of its own, so put off the broker's cleaning.
        Map<String, String> keeping = Map.of("log.initial.task.delay.ms", "86400000");
        try (LocalKafka kafka = LocalKafka.start(folder.resolve("data/kafka"), Ports.free(), keeping);
                Topics topics = defaultTopics(kafka.address())) {
            assertThat(CommandResult.command(topics.with("dead-letters", "list"))
                            .lines(0))
                    .map(line -> line.replaceFirst("\t.*\t", " "))
                    .containsExactlyInAnyOrder(
                            "3:0 dismissed", "3:1 cured", "3:2 cured", "3:3 never replayed", "2:0 cured");
            assertThat(CommandResult.command(topics.with("dead-letters", "list", "--id", "shed"))
                            .lines(0))
                    .singleElement()
                    .asString()
                    .startsWith("3:3\tMISSING_FIELD\torder-2\t");
            assertThat(CommandResult.command(topics.with("results")).lines(0))
                    .containsExactlyInAnyOrder("parts\t-5", "hut\t1");
        }
    }

    private static void unpack(String archive, Path folder) throws Exception {
        new ChildProcess(
                        folder,
                        Map.of(),
                        List.of(
                                "tar",
                                "xzf",
                                Project.ROOT
                                        .resolve(RELEASED + archive + ".tar.gz")
                                        .toString()))
                .succeed();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "3", "4"})
    void aDataFolderResumesAndTheCommandsReadItsRecords(String release, @TempDir Path folder) throws Exception {
        unpack(release + "/data", folder);
        int port = Ports.free();

        try (ChildProcess up = ChildProcess.escape(
                        folder, "up", "--port", "" + port, "--ui-port", "0", "--data-dir", folder + "/data");
                Topics topics = defaultTopics("127.0.0.1:" + port)) {
            up.awaitLine("ready");
            String place = sendToOpenUpload(topics, "2/2", LAST_PART);

            assertThat(topics.awaitOutcomes(13)).hasSize(13).contains(place + " -5");
            assertThat(CommandResult.command(topics.with("results", "--id", "long-route"))
                            .lines(0))
                    .containsExactly("long-route\t24870441424");
            assertThat(CommandResult.command(topics.with("dead-letters", "replay", "--dry-run"))
                            .lines(0))
                    .containsExactly("3:0\tSYNTAX\tcut-down");
            assertThat(CommandResult.command(topics.with("dead-letters", "show", "3:0"))
                            .lines(0))
                    .contains(" ".repeat("  line 1: 1 ".length()) + "^");
            assertThat(CommandResult.command(topics.with("audit")).lines(0))
                    .containsExactly(
                            "11 records: 8 answered once, 0 missing, 0 repeated, 0 not reached yet, 3 rejected");
        }
    }
}
