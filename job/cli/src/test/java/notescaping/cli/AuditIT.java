package notescaping.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import notescaping.testing.Cases;
import notescaping.testing.Ran;
import notescaping.testing.TestJob;
import notescaping.testing.Topics;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AuditIT {
    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    @Test
    void aTransactionThatExpiresIsFoundAndMendedOnce() throws Exception {
        topics.send("a", Cases.gaining(1));
        TestJob.runBounded(topics);
        // One batch, so that they share the transaction that is lost.
        try (KafkaProducer<byte[], byte[]> batch = topics.producer(Map.of("linger.ms", 10_000))) {
            batch.send(topics.record("b", Cases.gaining(2)));
            batch.send(topics.record("c", "{"));
            batch.send(topics.record("d", "2 2 1\n1 1\n", "escape.upload=u", "escape.part=1/2"));
            batch.send(topics.record("d", "1 1 2 2 3", "escape.upload=u", "escape.part=2/2"));
        }
        try (TestJob job = TestJob.losingATransaction(topics)) {
            topics.awaitGroupAt(5);
        }
        topics.send("e", Cases.gaining(4));
        assertThat(topics.outcomes()).containsExactly("0@0 -1");

        assertThat(Ran.command(topics.with("audit", "--repair")).lines(1))
                .containsExactly(
                        "MISSING\t" + topics.cases + "-0@1",
                        "MISSING\t" + topics.cases + "-0@2",
                        "MISSING\t" + topics.cases + "-0@3",
                        "MISSING\t" + topics.cases + "-0@4",
                        "6 records: 1 answered once, 4 missing, 0 repeated, 1 not reached yet");
        assertThat(Ran.command(topics.with("audit", "--repair")).lines(0))
                .containsExactly(
                        "10 records: 1 answered once, 0 missing, 0 repeated, 5 not reached yet, 4 lost and sent again");
        TestJob.runBounded(topics);

        assertThat(topics.outcomes()).containsExactlyInAnyOrder("0@0 -1", "0@5 -4", "0@6 -2", "0@7 SYNTAX", "0@9 -3");
        assertThat(Ran.command(topics.with("audit")).lines(0))
                .containsExactly(
                        "10 records: 6 answered once, 0 missing, 0 repeated, 0 not reached yet, 4 lost and sent again");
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

        assertThat(Ran.command(topics.with("audit")).lines(1))
                .containsExactly(
                        "REPEATED\t" + topics.cases + "-0@0",
                        "REPEATED\t" + topics.cases + "-0@1",
                        "3 records: 1 answered once, 0 missing, 2 repeated, 0 not reached yet");
    }

    @Test
    void openUploadsIgnoredCopiesAndExpiredOutputsAreNoFaults() throws Exception {
        topics.send("old", Cases.gaining(1));
        topics.sendPart("given-up", "1/2", "2");
        topics.sendPart("given-up", "1/2", "2");
        TestJob.runBounded(topics);
        topics.admin
                .deleteRecords(Map.of(new TopicPartition(topics.results, 0), RecordsToDelete.beforeOffset(1)))
                .all()
                .get();
        topics.sendPart("open", "1/2", "2");

        try (TestJob job = TestJob.start(topics)) {
            topics.awaitGroupAt(4);

            assertThat(Ran.command(topics.with("audit")).lines(0))
                    .containsExactly(
                            "4 records: 2 answered once, 0 missing, 0 repeated, 1 not reached yet, 1 too old to tell");
        }
    }
}
