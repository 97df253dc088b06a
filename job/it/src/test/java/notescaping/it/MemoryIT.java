package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ClusterJob;
import notescaping.it.rig.Compose;
import notescaping.it.rig.FlinkCluster;
import notescaping.it.rig.records.LargestRecords;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.Cases;
import notescaping.testing.Project;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged job under the caps that Flink's scripts set. */
@Tag("faults")
@Isolated
class MemoryIT {
    /** Either way the TaskManager has room for everything but one fetch of the largest record. */
    @ParameterizedTest
    @CsvSource({
        "taskmanager.memory.task.off-heap.size, 0m, taskmanager.memory.framework.off-heap.size, 48m",
        "taskmanager.memory.task.heap.size, 32m, taskmanager.memory.framework.heap.size, 64m"
    })
    void aJobThatLacksMemoryForAValidRecordFailsAndNamesTheSetting(
            String setting, String size, String frameworkSetting, String frameworkSize) throws Exception {
        try (FlinkCluster flink =
                        new FlinkCluster(false, Map.of(setting, size, frameworkSetting, frameworkSize), Map.of());
                LocalKafka kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
                Topics topics = new Topics("memory", Map.of("bootstrap.servers", kafka.address()))) {
            topics.create(2, LargestRecords.TOPIC_LIMIT, topics.cases, topics.results, topics.deadLetters);
            LargestRecords.sendValid(topics);
            ClusterJob job = new ClusterJob(flink, topics);
            job.start();

            await().atMost(Topics.PATIENCE)
                    .pollInSameThread()
                    .until(() -> !flink.rest.failures(job.id()).isEmpty()
                            || !topics.outcomes().isEmpty());
            assertThat(topics.outcomes()).isEmpty();
            assertThat(flink.rest.failures(job.id())).contains(setting);
        }
    }

    /**
     * Each thread that has sent or fetched such a record keeps a direct buffer as large, and the producers take turns.
     */
    @Test
    void theDeployedSizesHoldTheLargestRecordsAndTheirDeadLetters() throws Exception {
        try (Compose compose = new Compose()) {
            compose.up();
            try (Topics topics = new Topics("escape", Map.of("bootstrap.servers", compose.address()))) {
                topics.set(topics.cases, "max.message.bytes", "" + LargestRecords.TOPIC_LIMIT);
                topics.set(topics.deadLetters, "max.message.bytes", "" + LargestRecords.TOPIC_LIMIT);
                compose.crash("jobmanager"); // The job reads the limits as it starts.
                compose.crash("taskmanager");
                List<String> expected = new ArrayList<>();
                for (int round = 0; round < 5; round++) {
                    LargestRecords.send(topics, "2 2 x").forEach(place -> expected.add(place + " SYNTAX"));
                    expected.addAll(LargestRecords.sendValid(topics));
                    topics.awaitGroupAt(expected.size());
                }
                await().atMost(Topics.PATIENCE)
                        .until(() -> topics.openTransactions().isEmpty());
                List<String> outcomes = new ArrayList<>();
                topics.forEachOutcome(outcomes::add);

                assertThat(outcomes).containsExactlyInAnyOrderElementsOf(expected);
                assertThat(compose.rest.failures(
                                compose.rest.get("/jobs").at("/jobs/0/id").asText()))
                        .doesNotContain("OutOfMemoryError");
            }
        }
    }

    /** A run that left its classes behind would fill Flink's 256 MB of metaspace within this many. */
    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void twentyBatchRunsInARowLeaveNothingBehind() throws Exception {
        try (FlinkCluster flink = new FlinkCluster();
                LocalKafka kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
                Topics topics = new Topics("batches", Map.of("bootstrap.servers", kafka.address()))) {
            topics.create(2, Topics.STOCK_LIMIT, topics.cases, topics.results, topics.deadLetters);
            ClusterJob job = new ClusterJob(flink, topics);
            List<String> due = new ArrayList<>();
            for (int run = 1; run <= 20; run++) {
                due.add(topics.send("k", Cases.gaining(run)) + " -" + run);
                job.start("--bounded");
                assertThat(flink.rest.awaitEnd(job.id())).isEqualTo("FINISHED");
            }

            assertThat(topics.outcomes()).containsExactlyInAnyOrderElementsOf(due);
            flink.assertNothingLeaked();
        }
    }
}
