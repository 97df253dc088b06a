package notescaping.it.embedded.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.testing.CommandResult;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A checkpoint's outputs are committed once, whatever becomes of its transaction. */
class MendingIT {
    private final Topics topics = Topics.created(2, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    /** Answers, takes a savepoint, and ends before anything is committed. */
    private String savepointWithPending(String from, long outputs) throws Exception {
        long before = topics.written();
        try (TestJob job = TestJob.withoutCheckpoints(topics, from)) {
            topics.awaitWritten(before + outputs);
            String savepoint = job.savepoint();
            job.cancel();
            return savepoint;
        }
    }

    /** Sends one more case through, so that every output that the job was going to write has been written. */
    private void assertOutcomesAre(List<String> due) throws Exception {
        due.addAll(topics.sendGaining(5000, 5003));
        assertThat(topics.awaitOutcomes(due.size())).containsExactlyInAnyOrderElementsOf(due);
    }

    @ParameterizedTest
    @CsvSource({"true, --start-from=committed", "false, --start-from=committed", "true, --bounded"})
    void aTransactionThatExpiresUnderARunningJobIsWrittenAgain(String chaining, String option) throws Exception {
        List<String> due = topics.sendEachKind(5);
        Map<String, String> config = new HashMap<>(TestJob.RESTARTING);
        config.put("pipeline.operator-chaining.enabled", chaining);

        try (TestJob job = TestJob.losingATransaction(topics, config, option)) {
            if (option.equals("--bounded")) {
                job.awaitFinish();
                assertThat(topics.outcomes()).containsExactlyInAnyOrderElementsOf(due);
            } else {
                topics.awaitOutputs(due.size());
                assertOutcomesAre(due);
            }
            assertThat(job.metric("outputsMended")).isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, exactly-once", "3, exactly-once", "2, at-least-once"})
    void aSavepointWhoseTransactionsWereAbortedIsMended(String parallelism, String delivery) throws Exception {
        List<String> due = topics.sendEachKind(299);
        String savepoint = savepointWithPending(null, due.size());
        topics.abortTransactions();

        try (TestJob job = TestJob.start(
                topics,
                Map.of("execution.state-recovery.path", savepoint, "parallelism.default", parallelism),
                "--delivery",
                delivery)) {
            assertOutcomesAre(due);
            assertThat(job.metric("outputsMended")).isEqualTo(301);
            assertThat(job.metric("outputsInDoubt")).isZero();
            assertThat(topics.poll())
                    .filteredOn(output -> output.topic().equals(topics.deadLetters))
                    .singleElement()
                    .satisfies(letter -> assertThat(List.of(
                                    Topics.text(letter.key()),
                                    Topics.text(letter.value()),
                                    Topics.header(letter, "trace")))
                            .containsExactly("bad", "{", "7"));
            topics.awaitGroupAt(306);
            assertThat(CommandResult.command(topics.with("audit")).lines(0).get(0))
                    .isEqualTo("306 records: 305 answered once, 0 missing, 0 repeated, 0 not reached yet, 1 rejected");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSecondLossInTheMiddleOfMendingIsMendedToo(boolean afterItsCheckpoint) throws Exception {
        List<String> due = topics.sendEachKind(20);
        String first = savepointWithPending(null, due.size());
        List<String> aborted = topics.openTransactions();
        topics.abortTransactions();
        await().until(() -> topics.openTransactions().isEmpty());
        String second = savepointWithPending(first, due.size());
        assertThat(topics.openTransactions())
                .as("no producer is aborted twice")
                .isNotEmpty()
                .doesNotContainAnyElementsOf(aborted);
        if (afterItsCheckpoint) {
            topics.abortTransactions();
        }

        try (TestJob job = TestJob.start(topics, TestJob.from(afterItsCheckpoint ? second : first))) {
            assertOutcomesAre(due);
            assertThat(job.metric("outputsMended")).isEqualTo(22);
        }
    }

    @Test
    void aCommitThatIsRefusedBecauseItHadGoneThroughIsNotMended() throws Exception {
        List<String> due = topics.sendEachKind(20);
        String savepoint;
        try (TestJob job = TestJob.withoutCheckpoints(topics, null)) {
            topics.awaitWritten(due.size());
            savepoint = job.savepoint();
            List<String> ids = topics.openTransactions();
            job.checkpoint();
            topics.awaitOutputs(due.size());
            job.cancel();
            topics.admin.fenceProducers(ids).all().get(); // Reusing the transactional ids has the same effect.
        }

        try (TestJob job = TestJob.start(topics, TestJob.from(savepoint))) {
            assertOutcomesAre(due);
            assertThat(job.metric("outputsMended") + job.metric("outputsInDoubt"))
                    .isZero();
        }
    }

    @Test
    void outputsThatAreGoneAreCountedAndThoseInTheirPlaceAreLeftAlone() throws Exception {
        List<String> due = topics.sendEachKind(20);
        String savepoint = savepointWithPending(null, due.size());
        topics.abortTransactions();
        topics.recreate(topics.results, 2);
        try (KafkaProducer<byte[], byte[]> other =
                topics.producer(Map.of("transactional.id", "other-" + topics.group))) {
            other.initTransactions();
            other.beginTransaction();
            IntStream.range(0, 60)
                    .forEach(i ->
                            other.send(new ProducerRecord<>(topics.results, i % 2, null, Topics.bytes("not ours"))));
            other.flush();
            other.abortTransaction();
        }
        due.removeIf(outcome -> !outcome.endsWith("SYNTAX"));

        try (TestJob job = TestJob.start(topics, TestJob.from(savepoint))) {
            assertOutcomesAre(due);
            assertThat(job.metric("outputsInDoubt")).isEqualTo(21);
        }
    }

    @Test
    void aRescaleOntoAResultsTopicThatWasRecreatedWaitsForNoOtherSubtask() throws Exception {
        topics.sendGaining(1, 50);
        String savepoint;
        try (TestJob job =
                TestJob.start(topics, Map.of("parallelism.default", "1", "execution.checkpointing.interval", "5min"))) {
            topics.awaitWritten(50);
            savepoint = job.stopWithSavepoint();
        }
        topics.recreate(topics.results, 2);
        List<String> backlog = topics.sendGaining(51, 2000);

        try (TestJob job = TestJob.start(topics, TestJob.from(savepoint))) {
            assertOutcomesAre(backlog);
        }
    }

    @Test
    void mendingDuringARescaleLeavesEveryKeyOnItsNewestAnswer() throws Exception {
        int keys = 20_000;
        topics.sendGaining(1, keys);
        String savepoint = savepointWithPending(null, keys);
        topics.abortTransactions();
        List<String> newest = topics.sendGaining(1, keys);

        try (TestJob job =
                TestJob.start(topics, Map.of("execution.state-recovery.path", savepoint, "parallelism.default", "5"))) {
            Map<String, String> lastByKey = new HashMap<>();
            topics.awaitOutputs(2 * keys)
                    .forEach(result -> lastByKey.put(Topics.text(result.key()), topics.outcome(result)));

            assertThat(Set.copyOf(newest).containsAll(lastByKey.values()))
                    .as("every key is on its newest answer")
                    .isTrue();
            assertThat(job.metric("outputsMended")).isEqualTo(keys);
        }
    }

    @Test
    void stateOfExactlyOnceIsCommittedUnderSettingsThatNoTransactionAllows() throws Exception {
        List<String> due = topics.sendEachKind(20);
        String savepoint = savepointWithPending(null, due.size());

        try (TestJob job =
                TestJob.start(topics, TestJob.from(savepoint), "--delivery", "at-least-once", "-X", "acks=1")) {
            assertOutcomesAre(due);
            assertThat(job.metric("outputsMended")).isZero();
        }
    }

    @Test
    void aTransactionThatAnEarlierAttemptBeginsLaterIsAborted() throws Exception {
        try (TestJob job = TestJob.start(topics)) {
            topics.awaitGroupOffsets();
            leaveATransactionOpen(topics.group + ":outcomes.1700000000000-1-0");

            assertOutcomesAre(new ArrayList<>());
        }
    }

    private void leaveATransactionOpen(String id) throws Exception {
        KafkaProducer<byte[], byte[]> killed =
                topics.producer(Map.of("transactional.id", id, "transaction.timeout.ms", 900_000));
        killed.initTransactions();
        killed.beginTransaction();
        for (int partition = 0; partition < 2; partition++) {
            killed.send(new ProducerRecord<>(topics.results, partition, null, Topics.bytes("after the checkpoint")))
                    .get();
        }
        killed.close(Duration.ZERO); // Given more time, it would abort the transaction.
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void atLeastOnceDeliveryEndsTheTransactionsThatExactlyOnceLeft(boolean restored) throws Exception {
        List<String> due = topics.sendEachKind(20);
        String savepoint = savepointWithPending(null, due.size());
        leaveATransactionOpen(topics.group + ":outcomes-1-7");

        try (TestJob job =
                TestJob.start(topics, restored ? TestJob.from(savepoint) : Map.of(), "--delivery", "at-least-once")) {
            assertOutcomesAre(due);
            assertThat(topics.openTransactions()).isEmpty();
            assertThat(job.metric("outputsMended")).isZero();
        }
    }
}
