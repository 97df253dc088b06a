package notescaping.it.embedded.job;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaSettings;
import notescaping.options.JobCommand;
import notescaping.record.Part;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A start with no state loses nothing, and repeats nothing as long as the old outputs are still in their topics. */
class StatelessStartIT {
    private final Topics topics = Topics.created(2, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private void assertABatchRunLeaves(List<String> due) throws Exception {
        TestJob.runBounded(topics);
        assertThat(topics.outcomes()).containsExactlyInAnyOrderElementsOf(due);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--bounded", "--start-from=committed"})
    void recordsWhoseOffsetsWereCommittedButNotTheirOutputsAreAnswered(String option) throws Exception {
        List<String> due = topics.sendEachKind(300);
        try (TestJob job =
                TestJob.losingATransaction(topics, Map.of("execution.checkpointing.interval", "600ms"), option)) {
            job.forgetFailure();
            assertThatThrownBy(job::awaitFinish).hasMessageContaining("the job failed");
        }
        assertThat(topics.outcomes()).isEmpty();
        assertThat(topics.groupOffsets().values()).anyMatch(committed -> committed.offset() > 0);

        assertABatchRunLeaves(due);
        assertThat(CommandResult.command(topics.with("audit")).lines(0).get(0))
                .isEqualTo("303 records: 302 answered once, 0 missing, 0 repeated, 0 not reached yet, 1 rejected");
    }

    private List<Long> settledOffsets() throws Exception {
        return new TreeMap<>(topics.groupOffsets().entrySet().stream()
                        .collect(toMap(
                                each -> each.getKey().partition(),
                                each -> CommittedOffset.of(each.getValue())
                                        .settled()
                                        .offset())))
                .values().stream().toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void anUploadThatIsOpenAtACancelIsFinishedByTheNextJob(String chaining) throws Exception {
        List<String> due = new ArrayList<>();
        try (TestJob job = TestJob.start(topics, Map.of("pipeline.operator-chaining.enabled", chaining))) {
            due.add(sendTo(0, Cases.gaining(1), List.of()) + " -1");
            await().atMost(Topics.PATIENCE).until(() -> settledOffsets().equals(List.of(1L, 0L)));
            sendTo(0, "2 2 1\n1 1\n", new Part.Numbered("u", 1, 2).headers());
            due.add(sendTo(0, Cases.gaining(2), List.of()) + " -2");
            topics.awaitGroupAt(3);
            due.add(sendTo(1, Cases.gaining(3), List.of()) + " -3");
            await().atMost(Topics.PATIENCE).until(() -> settledOffsets().get(1) == 1);
            assertThat(settledOffsets()).containsExactly(1L, 1L);
            job.cancel();
        }

        try (TestJob job = TestJob.start(topics)) {
            due.add(sendTo(0, "1 1 2 2 4", new Part.Numbered("u", 2, 2).headers()) + " -4");
            await().atMost(Topics.PATIENCE).until(() -> settledOffsets().equals(List.of(4L, 1L)));
        }

        assertThat(topics.outcomes()).containsExactlyInAnyOrderElementsOf(due);
    }

    private String sendTo(int partition, String value, List<Header> headers) throws Exception {
        return topics.send(
                new ProducerRecord<>(topics.cases, partition, Topics.bytes("k"), Topics.bytes(value), headers));
    }

    @Test
    void statusNamesTheTransactionOfAnotherGroupThatTheStartWaitsFor() throws Exception {
        List<String> due = topics.sendGaining(1, 3);
        String id = KafkaSettings.transactionalIdPrefix("before-" + topics.group) + ".1-0-0";
        try (KafkaProducer<byte[], byte[]> old = topics.producer(Map.of("transactional.id", id))) {
            old.initTransactions();
            old.beginTransaction();
            old.send(new ProducerRecord<>(topics.results, Topics.bytes("never committed")))
                    .get();
            try (TestJob job = TestJob.start(topics)) {
                assertThat(String.join(
                                " ",
                                CommandResult.command(topics.with("status")).lines(1)))
                        .contains("waits for the transaction " + id, "forceTerminateTransaction");

                old.abortTransaction();

                assertThat(topics.awaitOutcomes(3)).containsExactlyInAnyOrderElementsOf(due);
            }
        }
    }

    @Test
    void whereOnlyOneSubtaskCommittedOnlyTheOthersRecordsAreAnswered() throws Exception {
        List<String> due = topics.sendEachKind(100);
        try (TestJob job = TestJob.withoutCheckpoints(topics, null)) {
            topics.awaitWritten(due.size());
            job.savepoint();
            job.cancel();
        }
        List<String> open = topics.openTransactions();
        assertThat(open).hasSize(2);
        TransactionDescription first =
                topics.admin.describeTransactions(open).description(open.get(0)).get();
        Properties properties =
                JobCommand.parse(topics.with()).orElseThrow().kafka().producer();
        try (FlinkKafkaInternalProducer<byte[], byte[]> committer =
                new FlinkKafkaInternalProducer<>(properties, open.get(0))) {
            committer.resumeTransaction(first.producerId(), (short) first.producerEpoch());
            committer.commitTransaction();
        }

        assertABatchRunLeaves(due);
    }

    @Test
    void outputsThatWereCommittedAfterTheLastOffsetsAreNotRepeated() throws Exception {
        List<String> due = topics.sendGaining(1001, 1010);
        TestJob.runBounded(topics);
        Map<TopicPartition, OffsetAndMetadata> before = topics.groupOffsets();
        due.addAll(topics.sendEachKind(50));
        TestJob.runBounded(topics);
        topics.admin.alterConsumerGroupOffsets(topics.group, before).all().get();
        due.addAll(topics.sendGaining(2001, 2005));

        assertABatchRunLeaves(due);
    }

    @Test
    void whenTheGroupsOffsetsHaveExpiredItSaysSoAndRepeatsNothing() throws Exception {
        List<String> due = topics.sendEachKind(50);
        due.add(topics.sendPart("never finished", "1/2", "2") + " INCOMPLETE");
        TestJob.runBounded(topics);
        topics.admin.deleteConsumerGroups(List.of(topics.group)).all().get();
        due.addAll(topics.sendGaining(2001, 2005));

        assertThat(TestJob.warningsAtSubmit(topics))
                .singleElement()
                .asString()
                .contains("The group has no offsets", "--start-from earliest");
        assertABatchRunLeaves(due);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 0})
    void aBatchThatIsCorrectedAndLoadedAgainWithItsOldTimesIsAnswered(int mistake) throws Exception {
        long time = System.currentTimeMillis() - 3_600_000;
        List<String> due = sendDated(time, 1, mistake, 3);
        TestJob.runBounded(topics);
        topics.recreate(topics.cases, 2);
        due.addAll(sendDated(time, 1, 7, 3));

        assertABatchRunLeaves(due);
    }

    @Test
    void aProducersClockThatIsAheadMakesNothingRepeat() throws Exception {
        List<String> due = sendDated(System.currentTimeMillis() + 1_800_000, 1, 2, 3);
        TestJob.runBounded(topics);
        topics.admin.deleteConsumerGroups(List.of(topics.group)).all().get();

        assertABatchRunLeaves(due);
    }

    private List<String> sendDated(long time, int... gains) throws Exception {
        List<String> due = new ArrayList<>();
        for (int gain : gains) {
            byte[] value = Topics.bytes(Cases.gaining(gain));
            due.add(topics.send(new ProducerRecord<>(topics.cases, 0, time, Topics.bytes("k"), value))
                    + (gain == 0 ? " OUT_OF_RANGE" : " -" + gain));
        }
        return due;
    }

    @Test
    void aBatchThatFinishedIsNotRepeatedOnceItsOutputsAreGone() throws Exception {
        topics.sendGaining(1, 20);
        TestJob.runBounded(topics);
        topics.removeBefore(topics.results, 0, -1);
        topics.removeBefore(topics.results, 1, -1);

        assertABatchRunLeaves(topics.sendGaining(21, 22));
    }

    /** Kafka takes offsets from outside a group only while the group has no members. */
    @Test
    void commitsOfOffsetsThatKafkaRefusesAreCounted() throws Exception {
        try (KafkaConsumer<byte[], byte[]> member = topics.consumer(Map.of("group.id", topics.group))) {
            member.subscribe(List.of(topics.deadLetters));
            await().atMost(Topics.PATIENCE).pollInSameThread().until(() -> {
                member.poll(Duration.ofMillis(50));
                return !member.assignment().isEmpty();
            });
            try (TestJob job = TestJob.start(topics)) {
                await().atMost(Topics.PATIENCE).until(() -> job.metric("commitsFailed") > 0);
                assertThat(job.metric("commitsSucceeded")).isZero();
            }
        }
    }

    /** A job leaves one for each checkpoint that failed, in each subtask. */
    @Test
    void manyOpenTransactionsAreAllAbortedInTime() throws Exception {
        for (int number = 0; number < 60; number++) {
            String id = KafkaSettings.transactionalIdPrefix(topics.group) + ".1-0-" + number;
            try (KafkaProducer<byte[], byte[]> earlier =
                    topics.producer(Map.of("transactional.id", id, "retry.backoff.ms", 5, "linger.ms", 0))) {
                earlier.initTransactions();
                earlier.beginTransaction();
                earlier.send(new ProducerRecord<>(topics.results, Topics.bytes("never committed")))
                        .get();
                earlier.close(Duration.ZERO); // Leaves it open.
            }
        }
        assertThat(topics.openTransactions()).hasSize(60);

        assertABatchRunLeaves(topics.sendGaining(1, 3));
        assertThat(topics.openTransactions()).isEmpty();
    }
}
