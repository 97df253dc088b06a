package notescaping.it.embedded.table;

import static notescaping.testing.CommandResult.command;
import static notescaping.testing.CommandResult.withInput;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import notescaping.client.Resender;
import notescaping.it.embedded.SharedCluster;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.job.EscapeJob;
import notescaping.job.solve.SolveOperator;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicReader;
import notescaping.options.JobSettings;
import notescaping.record.Output;
import notescaping.record.TopicPartitionOffset;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.flink.streaming.api.operators.CountingOutput;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.WatermarkGaugeExposingOutput;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** --changelog on a real broker, whose cleaner really compacts. */
class ChangelogIT {
    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @AfterEach
    void closeTopics() {
        topics.close();
    }

    private void runBatch(String... more) throws Exception {
        String[] options = Stream.concat(Stream.of("--bounded", "--changelog"), Stream.of(more))
                .toArray(String[]::new);
        try (TestJob job = TestJob.start(topics, options)) {
            job.awaitFinish();
        }
    }

    private String policyOf(String topic) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return topics.admin
                .describeConfigs(List.of(resource))
                .all()
                .get()
                .get(resource)
                .get("cleanup.policy")
                .value();
    }

    /** What the results topic holds now, in order. */
    private List<String> results() {
        return command(topics.with("results")).lines(0);
    }

    /** Compacts the results topic until it holds only these. A newer record has to end the open segment first. */
    private void compactTo(List<String> expected) throws Exception {
        topics.set(topics.results, "min.compaction.lag.ms", "0");
        topics.set(topics.results, "delete.retention.ms", "0");
        topics.set(topics.results, "min.cleanable.dirty.ratio", "0.0");
        topics.set(topics.results, "segment.ms", "100");
        await().atMost(Topics.PATIENCE).pollInterval(Duration.ofMillis(300)).untilAsserted(() -> {
            topics.send(new ProducerRecord<>(topics.results, Topics.bytes("filler"), Topics.bytes("no result")));
            assertThat(results()).containsExactlyInAnyOrderElementsOf(expected);
        });
    }

    @Test
    void eachKeyEndsAsItsLatestCaseAndEveryCommandAgrees() throws Exception {
        for (String key : List.of("deleted", "broken", "kept")) {
            topics.send(key, Cases.gaining(1));
        }
        topics.send("deleted", null);
        topics.send("broken", "{");
        topics.send("kept", Cases.gaining(2));
        runBatch();

        assertThat(policyOf(topics.results)).isEqualTo("compact");
        assertThat(topics.outcomes())
                .containsExactlyInAnyOrder(
                        "0@0 -1", "0@1 -1", "0@2 -1", "0@3 tombstone", "0@4 tombstone", "0@4 SYNTAX", "0@5 -2");
        assertThat(command(topics.with("results", "--id", "deleted")).lines(0))
                .containsExactly("deleted\t-1", "deleted\tDELETED");
        assertThat(command(topics.with("audit")).lines(0))
                .singleElement()
                .asString()
                .isEqualTo("6 records: 5 answered once, 0 missing, 0 repeated, 0 not reached yet, 1 rejected");
        assertThat(command(topics.with("topics")).lines(0)).hasSize(3);
        assertThatThrownBy(() -> TestJob.start(topics)).hasMessageContainingAll("is compacted", "--changelog");
        try (TestJob job = TestJob.start(topics, "--changelog")) {
            job.awaitRunning();
            assertThat(withInput("{\"id\":\"kept\",\"__deleted\":true}", topics.with("publish", "--wait", "-"))
                            .lines(0))
                    .containsExactly("DELETED");
        }
    }

    @Test
    void aResultsTopicThatHasRecordsIsNotMadeCompacted() throws Exception {
        topics.send("k", Cases.gaining(1));
        TestJob.runBounded(topics);

        CommandResult result = command(topics.with("topics", "--changelog"));

        assertThat(result.code()).isOne();
        assertThat(result.err()).contains("is not compacted");
        assertThat(policyOf(topics.results)).isEqualTo("delete");
    }

    @ParameterizedTest
    @ValueSource(strings = {"committed", "earliest"})
    void afterCompactionNoOlderAnswerComesBack(String startFrom) throws Exception {
        topics.send("updated", Cases.gaining(1));
        topics.send("updated", Cases.gaining(2));
        topics.send("deleted", Cases.gaining(3));
        topics.send("deleted", null);
        runBatch();
        compactTo(List.of("updated\t-2"));
        assertThat(command(topics.with("audit")).lines(0))
                .containsExactly(
                        "4 records: 1 answered once, 0 missing, 0 repeated, 0 not reached yet, 2 superseded, 1 too old to tell");
        topics.set(topics.results, "min.compaction.lag.ms", "3600000");
        topics.admin.deleteConsumerGroups(List.of(topics.group)).all().get();
        topics.send("new", Cases.gaining(4));

        runBatch("--start-from", startFrom);

        assertThat(results().stream().distinct())
                .containsExactlyInAnyOrder("updated\t-2", "deleted\tDELETED", "new\t-4");
        assertThat(results()).hasSize(startFrom.equals("earliest") ? 4 : 3);
    }

    @Test
    void replaySendsOnlyTheLettersOfRowsThatHaveNotChanged() throws Exception {
        String tall = Cases.longestWalk(3);
        topics.send("unchanged", tall);
        topics.send("mended", tall);
        topics.send("deleted", tall);
        topics.send("mended", Cases.gaining(5));
        topics.send("deleted", null);
        runBatch("--max-size", "2");
        assertThat(command(topics.with("dead-letters", "list", "--open")).lines(0))
                .singleElement()
                .asString()
                .contains("unchanged");

        CommandResult replay = command(topics.with("dead-letters", "replay"));
        runBatch();

        assertThat(replay.lines(0)).singleElement().asString().contains("unchanged");
        assertThat(replay.err()).contains("Replayed 1. Left out 2");
        assertThat(results()).last().isEqualTo("unchanged\t5999998");
        assertThat(command(topics.with("dead-letters", "list")).lines(0))
                .map(line -> line.replaceAll(".*\t", ""))
                .containsExactlyInAnyOrder("cured", "superseded", "superseded");
    }

    @Test
    void aRowThatChangesWhileItsCopyIsOnTheWayKeepsTheNewerValue() throws Exception {
        topics.send("racing", "{");
        topics.send("quiet", "{");
        runBatch();
        try (KafkaAdmin admin = new KafkaAdmin(TestJob.kafka(topics));
                Resender resender =
                        new Resender(admin, false, Map.of(new TopicPartition(topics.cases, 0), 0L), record -> true)) {
            List<ConsumerRecord<byte[], byte[]>> rows = new ArrayList<>();
            TopicReader.readAll(admin, topics.cases, rows::add);
            topics.send("racing", Cases.gaining(9));

            long sent = resender.sendAll(() -> rows.forEach(
                    row -> resender.resend(row, TopicPartitionOffset.of(row), OptionalInt.of(1), () -> {})));

            assertThat(List.of(sent, resender.superseded())).containsExactly(1L, 1L);
        }
        runBatch();

        assertThat(command(topics.with("results", "--id", "racing")).lines(0))
                .containsExactly("racing\tREJECTED", "racing\t-9");
        assertThat(command(topics.with("results", "--id", "quiet")).lines(0)).hasSize(2);
    }

    /** What a replay or a repair leaves if it is killed before its commit. */
    private KafkaProducer<byte[], byte[]> killedCopyOf(long offset, String value) throws Exception {
        KafkaProducer<byte[], byte[]> producer = topics.producer(Map.of("transactional.id", topics.group + ":resend"));
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(topics.record(
                        "row", value, "escape.copy.of=" + new TopicPartitionOffset(topics.cases, 0, offset)))
                .get();
        return producer;
    }

    @Test
    void aKilledReplayIsFinishedByTheNext() throws Exception {
        topics.send("row", Cases.longestWalk(3));
        runBatch("--max-size", "2");

        KafkaProducer<byte[], byte[]> killed = killedCopyOf(0, Cases.longestWalk(3));
        assertThat(command(topics.with("dead-letters", "replay")).err()).contains("Replayed 1.");
        killed.close(Duration.ZERO);
        runBatch();

        assertThat(results()).containsExactly("row\tREJECTED", "row\t5999998");
    }

    /** Stands for any loss of outputs that the job has settled past. */
    private static final class WithoutTombstones extends SolveOperator {
        private static final long serialVersionUID = 1L;

        WithoutTombstones(JobSettings settings) {
            super(settings, EscapeJob.UPLOAD_STATE);
        }

        @Override
        public void open() throws Exception {
            output =
                    new CountingOutput<Output>(
                            (WatermarkGaugeExposingOutput<StreamRecord<Output>>) output, new SimpleCounter()) {
                        @Override
                        public void collect(StreamRecord<Output> record) {
                            if (record.getValue().value() != null) {
                                super.collect(record);
                            }
                        }
                    };
            super.open();
        }
    }

    @ParameterizedTest
    @CsvSource({", DELETED", "{, REJECTED"})
    void auditFindsAStaleAnswerHoweverOldAndRepairRemovesIt(String change, String expected) throws Exception {
        long longAgo = System.currentTimeMillis() - Duration.ofDays(2).toMillis();
        topics.send("row", Cases.gaining(1));
        topics.send(new ProducerRecord<>(topics.cases, 0, longAgo, Topics.bytes("row"), Topics.bytes(change)));
        try (TestJob job = new TestJob(
                SharedCluster.FLINK, Map.of(), WithoutTombstones::new, topics.with("--changelog", "--bounded"))) {
            job.awaitFinish();
        }

        assertThat(command(topics.with("audit", "--repair")).lines(1))
                .first()
                .asString()
                .startsWith("MISSING");
        runBatch();

        assertThat(results()).containsExactly("row\t-1", "row\t" + expected);
        assertThat(command(topics.with("audit")).lines(0)).hasSize(1);
    }

    @Test
    void offsetsThatWereMovedBackBringNoOlderAnswerBack() throws Exception {
        topics.send("first", Cases.gaining(9));
        runBatch();
        Map<TopicPartition, OffsetAndMetadata> early = topics.groupOffsets();
        topics.send("row", Cases.gaining(1));
        topics.send("row", Cases.gaining(2));
        runBatch();
        // As a run from the earliest offsets leaves them, if it is cancelled midway.
        early.replaceAll((partition, offset) -> new OffsetAndMetadata(
                offset.offset(),
                offset.metadata().replaceAll("outputs-since=\\d+", "outputs-since=" + System.currentTimeMillis())));
        topics.admin.alterConsumerGroupOffsets(topics.group, early).all().get();

        runBatch();

        assertThat(results()).containsExactly("first\t-9", "row\t-2", "row\t-2");
    }

    @Test
    void aSetUpThatLeavesStaleAnswersIsNamedAtSubmit() throws Exception {
        topics.send("row", Cases.gaining(1));
        TestJob.runBounded(topics);
        topics.set(topics.results, "cleanup.policy", "compact");

        assertThat(TestJob.warningsAtSubmit(topics, "--changelog"))
                .anyMatch(warning -> warning.contains("min.compaction.lag.ms=604800000"))
                .anyMatch(warning -> warning.contains("ran without --changelog"));
    }

    @Test
    void withoutAChangelogReplayNeedsNoResultsTopic() throws Exception {
        topics.send("row", "{");
        TestJob.runBounded(topics);
        topics.admin.deleteTopics(List.of(topics.results)).all().get();

        assertThat(command(topics.with("dead-letters", "replay")).lines(0)).hasSize(1);
    }

    @Test
    void aStartWithNoStateAfterALostTransactionEndsOnTheLatestAnswer() throws Exception {
        topics.send("row", Cases.gaining(1));
        topics.send("row", Cases.gaining(2));
        try (TestJob job = TestJob.losingATransaction(topics, Map.of(), "--changelog")) {
            job.forgetFailure();
            assertThatThrownBy(job::awaitFinish).isInstanceOf(Exception.class);
        }
        runBatch();

        assertThat(results()).last().isEqualTo("row\t-2");
        assertThat(command(topics.with("audit")).lines(0))
                .singleElement()
                .asString()
                .contains("0 missing, 0 repeated");
    }
}
