package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.it.rig.ClusterJob;
import notescaping.it.rig.FlinkCluster;
import notescaping.it.rig.FlinkRest;
import notescaping.it.rig.records.BulkyRecords;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.Cases;
import notescaping.testing.Project;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Follows {@link BulkyRecords} through the job and the commands, each a process with a small heap. */
@Tag("faults")
@Isolated
class BulkyRecordsIT {
    private static final Map<String, String> SMALL_HEAP = Map.of("JAVA_OPTS", "-Xmx128m");

    @ParameterizedTest
    @EnumSource
    void upAnswersThemAndTheCommandsReadThem(BulkyRecords records, @TempDir Path temporary) throws Exception {
        int port = Ports.free();
        FlinkRest flink = new FlinkRest(Ports.free());
        try (ChildProcess up =
                        ChildProcess.escape(temporary, "up", "--port", "" + port, "--ui-port", "" + flink.port());
                Topics topics = new Topics("escape", Map.of("bootstrap.servers", "127.0.0.1:" + port))) {
            up.awaitLine("ready");
            List<String> due = records.send(topics);
            String job = flink.get("/jobs").at("/jobs/0/id").asText();
            assertThat(awaitOutcomes(topics, due.size(), flink, job)).containsExactlyInAnyOrderElementsOf(due);

            assertThat(escape(topics, "audit"))
                    .contains(
                            due.size() + (due.get(0).endsWith("-1") ? " answered once" : " rejected"),
                            " 0 missing, 0 repeated");
            if (due.get(0).endsWith("-1")) {
                assertThat(escape(topics, "results", "--tail", "4000", "--format", "json")
                                .lines())
                        .map(BulkyRecordsIT::sourceOf)
                        .isEqualTo(due.stream()
                                .map(outcome -> outcome.split(" ")[0])
                                .toList());
            } else {
                assertThat(escape(topics, "dead-letters", "list", "--tail", "4000")
                                .lines())
                        .hasSameSizeAs(due);
                assertThat(escape(topics, "dead-letters", "replay").lines()).hasSameSizeAs(due);
                String code = due.get(0).split(" ")[1];
                assertThat(awaitOutcomes(topics, due.size(), flink, job))
                        .hasSameSizeAs(due)
                        .allMatch(again -> again.endsWith(code));
            }
        }
    }

    @Test
    void aClusterAnswersThemUnderItsCaps(@TempDir Path data) throws Exception {
        try (FlinkCluster flink = new FlinkCluster();
                LocalKafka kafka = LocalKafka.start(data, Ports.free(), Map.of());
                Topics topics = new Topics("bulky", Map.of("bootstrap.servers", kafka.address()))) {
            topics.create(2, Topics.STOCK_LIMIT, topics.cases, topics.results, topics.deadLetters);
            ClusterJob job = new ClusterJob(flink, topics);
            job.start();
            for (BulkyRecords records : BulkyRecords.values()) {
                List<String> due = records.send(topics);
                assertThat(awaitOutcomes(topics, due.size(), flink.rest, job.id()))
                        .containsExactlyInAnyOrderElementsOf(due);
            }
        }
    }

    @Test
    void aValueOverTheLimitIsShownWholeOnlyInAHeapWithRoomAndIsNeverReplayedInPart(@TempDir Path temporary)
            throws Exception {
        int port = Ports.free();
        try (ChildProcess up = ChildProcess.escape(temporary, "up", "--port", "" + port, "--ui-port", "0");
                Topics topics = new Topics("escape", Map.of("bootstrap.servers", "127.0.0.1:" + port));
                KafkaProducer<byte[], byte[]> zipped = topics.producer(Map.of("compression.type", "zstd"))) {
            up.awaitLine("ready");
            zipped.send(topics.record("k", Cases.gaining(1) + " ".repeat(70 << 20)))
                    .get();
            ConsumerRecord<byte[], byte[]> letter = topics.awaitOutputs(1).get(0);
            String[] show = topics.with("dead-letters", "show", "--raw", letter.partition() + ":" + letter.offset());
            String[] replay = topics.with("dead-letters", "replay");

            assertThat(ChildProcess.escape(temporary, show).succeed().length())
                    .isEqualTo(Cases.gaining(1).length() + (70 << 20));
            ChildProcess cut = ChildProcess.escape(SMALL_HEAP, show);
            assertThat(cut.awaitExit()).isOne();
            assertThat(cut.err()).contains("only the start");
            for (ChildProcess refused :
                    List.of(ChildProcess.escape(SMALL_HEAP, replay), ChildProcess.escape(temporary, replay))) {
                assertThat(refused.awaitExit()).isOne();
                assertThat(refused.err()).contains("past the limit of 64 MiB", "Replayed 0");
            }
        }
    }

    private static String sourceOf(String result) {
        JsonNode source = Project.tree(result).required("source");
        return source.required("partition") + "@" + source.required("offset");
    }

    /** Returns the outcomes that are new since the last call. The job must not fail on the way. */
    private static List<String> awaitOutcomes(Topics topics, int count, FlinkRest flink, String job) {
        List<String> outcomes = new ArrayList<>();
        await().atMost(Topics.PATIENCE)
                .pollInSameThread()
                .failFast(() -> assertThat(flink.failures(job)).isEmpty())
                .until(() -> {
                    topics.forEachOutcome(outcomes::add);
                    return outcomes.size() >= count;
                });
        return outcomes;
    }

    private static String escape(Topics topics, String... arguments) throws Exception {
        try (ChildProcess command = ChildProcess.escape(SMALL_HEAP, topics.with(arguments))) {
            return command.succeed();
        }
    }
}
