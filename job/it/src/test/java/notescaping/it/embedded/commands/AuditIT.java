package notescaping.it.embedded.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AuditIT {
    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private CommandResult audit(String... options) {
        return CommandResult.command(topics.with(
                Stream.concat(Stream.of("audit"), Stream.of(options)).toArray(String[]::new)));
    }

    /** Moves the group past every record and keeps the job's commit metadata, as an operator's tool can. */
    private void lose(long upTo) throws Exception {
        TopicPartition partition = new TopicPartition(topics.cases, 0);
        String metadata = topics.admin
                .listConsumerGroupOffsets(topics.group)
                .partitionsToOffsetAndMetadata()
                .get()
                .get(partition)
                .metadata();
        topics.admin
                .alterConsumerGroupOffsets(topics.group, Map.of(partition, new OffsetAndMetadata(upTo, metadata)))
                .all()
                .get();
        TestJob.runBounded(topics);
    }

    private void assertCouldNotTell(CommandResult ran, String why) {
        assertThat(ran.lines(2)).singleElement().asString().contains(" 0 missing");
        assertThat(ran.err()).contains("could not tell", why).doesNotContain("Published");
    }

    @Test
    void aLostCommitIsLeftToTheJobUntilThatIsMadeToSkipItAndIsThenRepairedOnce() throws Exception {
        topics.send("a", Cases.gaining(1));
        TestJob.runBounded(topics);
        topics.send("b", Cases.gaining(2));
        topics.send("c", "{");
        topics.sendPart("d", "1/2", "2 2 1\n1 1\n");
        topics.sendPart("d", "2/2", "1 1 2 2 3");
        try (TestJob job = TestJob.withoutCheckpoints(topics, null)) {
            topics.awaitWritten(5);
            job.savepoint();
            topics.abortTransactions();
            job.checkpoint();
            assertThatThrownBy(job::awaitFinish).hasMessageContaining("the job failed");
            job.forgetFailure();
        }
        topics.awaitGroupAt(5);

        CommandResult early = audit("--repair");
        assertThat(early.lines(1)).endsWith("5 records: 1 answered once, 4 missing, 0 repeated, 0 not reached yet");
        assertThat(early.err()).contains("again by itself").doesNotContain("Published");

        topics.admin
                .alterConsumerGroupOffsets(
                        topics.group, Map.of(new TopicPartition(topics.cases, 0), new OffsetAndMetadata(5)))
                .all()
                .get();
        TestJob.runBounded(topics);
        topics.send("e", Cases.gaining(4));
        assertThat(audit().lines(1))
                .containsExactly(
                        "MISSING\t" + topics.cases + "-0@1",
                        "MISSING\t" + topics.cases + "-0@2",
                        "MISSING\t" + topics.cases + "-0@3",
                        "MISSING\t" + topics.cases + "-0@4",
                        "6 records: 1 answered once, 4 missing, 0 repeated, 1 not reached yet");
        CommandResult repaired = CommandResult.intoClosedPipe("", topics.with("audit", "--repair"));
        assertThat(repaired.lines(1)).isEmpty();
        assertThat(repaired.err()).contains("Published 4 again");
        assertThat(audit("--repair").lines(0))
                .containsExactly(
                        "10 records: 1 answered once, 0 missing, 0 repeated, 5 not reached yet, 4 lost and sent again");

        TestJob.runBounded(topics);
        assertThat(topics.outcomes()).containsExactlyInAnyOrder("0@0 -1", "0@5 -4", "0@6 -2", "0@7 SYNTAX", "0@9 -3");
        assertThat(audit().lines(0))
                .containsExactly(
                        "10 records: 5 answered once, 0 missing, 0 repeated, 0 not reached yet, 4 lost and sent again, 1 rejected");
    }

    @Test
    void anEmptiedPartitionHidesNoLossElsewhereAndItsOwnIsNotCalledWell() throws Exception {
        topics.send("a", Cases.gaining(1));
        topics.send("b", "{");
        TestJob.runBounded(topics);
        topics.removeBefore(topics.deadLetters, 0, -1);
        assertCouldNotTell(audit("--repair"), "emptied");

        topics.send("c", Cases.gaining(2));
        lose(3);
        assertThat(audit().lines(1))
                .containsExactly(
                        "MISSING\t" + topics.cases + "-0@2",
                        "3 records: 1 answered once, 1 missing, 0 repeated, 0 not reached yet, 1 could not tell");
    }

    @Test
    void aMistypedNameIsNeitherWellNorALoss() throws Exception {
        topics.sendGaining(1, 2);
        TestJob.runBounded(topics);
        topics.create(1, Topics.STOCK_LIMIT, topics.results + "2");
        BiFunction<String, String, CommandResult> with =
                (right, wrong) -> CommandResult.command(Stream.of(topics.with("audit", "--repair"))
                        .map(word -> word.equals(right) ? wrong : word)
                        .toArray(String[]::new));

        assertCouldNotTell(with.apply(topics.group, "other"), "--group-id");
        assertCouldNotTell(with.apply(topics.results, topics.results + "2"), "--results-topic");
    }

    @Test
    void recordsAnsweredIntoAResultsTopicThatWasRecreatedAreNotRepaired() throws Exception {
        topics.send(new ProducerRecord<>(
                topics.cases, 0, System.currentTimeMillis() - 7_200_000, null, Topics.bytes(Cases.gaining(1))));
        TestJob.runBounded(topics);
        topics.recreate(topics.results, 1);
        assertCouldNotTell(audit("--repair"), "recreated");

        topics.sendGaining(2, 3);
        TestJob.runBounded(topics);
        assertCouldNotTell(audit("--repair"), "recreated");
        assertThat(audit("--since", "1h").lines(0))
                .containsExactly("2 records: 2 answered once, 0 missing, 0 repeated, 0 not reached yet");
    }

    @Test
    void sinceFindsTheOutcomeOfARecordWhoseProducersClockRanAhead() throws Exception {
        topics.send(new ProducerRecord<>(
                topics.cases, 0, System.currentTimeMillis() + 1_800_000, null, Topics.bytes(Cases.gaining(1))));
        TestJob.runBounded(topics);

        assertThat(audit("--since", "1ms").lines(0))
                .containsExactly("1 record: 1 answered once, 0 missing, 0 repeated, 0 not reached yet");
    }

    @Test
    void recordsThatTheJobWasToldToSkipAreNotMissing() throws Exception {
        topics.sendGaining(1, 2);
        try (TestJob job = TestJob.start(topics, "--start-from", "latest")) {
            topics.awaitGroupAt(2);
        }
        topics.sendGaining(3, 3);
        TestJob.runBounded(topics);

        assertThat(audit("--repair").lines(0))
                .containsExactly(
                        "3 records: 1 answered once, 0 missing, 0 repeated, 0 not reached yet, 2 before the job's start");
    }

    @Test
    void theResultsOfAnEarlierCasesTopicAnswerNothingInTheNewOne() throws Exception {
        topics.sendGaining(1, 3);
        TestJob.runBounded(topics);
        topics.recreate(topics.cases, 1);
        topics.sendGaining(11, 11);
        assertThat(audit().lines(2))
                .containsExactly("1 record: 0 answered once, 0 missing, 0 repeated, 1 not reached yet");

        TestJob.runBounded(topics);
        topics.sendGaining(12, 12);
        lose(2);
        assertThat(audit().lines(1))
                .containsExactly(
                        "MISSING\t" + topics.cases + "-0@1",
                        "2 records: 1 answered once, 1 missing, 0 repeated, 0 not reached yet");
    }

    @Test
    void aTransactionThatStaysOpenIsNotAllWell() throws Exception {
        TestJob.runBounded(topics);
        topics.sendGaining(1, 1);
        try (TestJob job = TestJob.withoutCheckpoints(topics, null)) {
            topics.awaitWritten(1);
            assertCouldNotTell(audit("--timeout", "200ms"), "still open");
        }
    }

    @Test
    void aRecordWithOnlySomeOfItsResultsIsAFault() throws Exception {
        topics.send("a", "3\n" + Cases.gaining(1).repeat(3));
        TestJob.runBounded(topics);
        topics.removeBefore(topics.results, 0, 1);

        assertThat(audit().lines(1))
                .containsExactly(
                        "PARTIAL\t" + topics.cases + "-0@0",
                        "1 record: 0 answered once, 0 missing, 0 repeated, 1 answered in part, 0 not reached yet");
    }

    @Test
    void aRecordAnsweredTwiceIsAFault() throws Exception {
        topics.send("a", "2\n" + Cases.gaining(1).repeat(2));
        topics.send("b", "{");
        TestJob.runBounded(topics);
        topics.send("c", Cases.gaining(1));
        try (TestJob job = TestJob.start(topics, "--bounded", "--start-from", "earliest")) {
            job.awaitFinish();
        }

        assertThat(CommandResult.command(topics.with("audit")).lines(1))
                .containsExactly(
                        "REPEATED\t" + topics.cases + "-0@0",
                        "REPEATED\t" + topics.cases + "-0@1",
                        "3 records: 1 answered once, 0 missing, 2 repeated, 0 not reached yet");
    }

    @Test
    void openUploadsIgnoredCopiesAndExpiredOutputsAreNoFaults() throws Exception {
        topics.send(new ProducerRecord<>(
                topics.cases, 0, System.currentTimeMillis() - 60_000, null, Topics.bytes(Cases.gaining(1))));
        topics.sendPart("given-up", "1/2", "2");
        topics.sendPart("given-up", "1/2", "2");
        TestJob.runBounded(topics);
        topics.removeBefore(topics.results, 0, -1);
        topics.set(topics.results, "retention.ms", "30000");
        topics.sendPart("open", "1/2", "2");

        try (TestJob job = TestJob.start(topics)) {
            topics.awaitGroupAt(4);

            assertThat(CommandResult.command(topics.with("audit")).lines(0))
                    .containsExactly(
                            "4 records: 0 answered once, 0 missing, 0 repeated, 1 not reached yet, 1 too old to tell, 2 rejected");
        }
    }
}
