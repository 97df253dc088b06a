package notescaping.it.embedded.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.client.status.Status;
import notescaping.client.status.StatusProbe;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.kafka.KafkaAdmin;
import notescaping.local.Ports;
import notescaping.options.JobCommand;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StatusIT {
    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private JsonNode json(int exitCode, String stuckAfter) {
        return Project.tree(
                CommandResult.command(topics.with("status", "--format", "json", "--stuck-after", stuckAfter))
                        .lines(exitCode)
                        .get(0));
    }

    private ProducerRecord<byte[], byte[]> caseFromMinutesAgo(int minutes) {
        return new ProducerRecord<>(
                topics.cases, 0, System.currentTimeMillis() - minutes * 60_000L, null, Topics.bytes(Cases.gaining(1)));
    }

    @Test
    void aJobIsMissedUntilItStartsIsWellWithAnUploadOpenAndIsMissedAgainOnceSilent() throws Exception {
        topics.send(caseFromMinutesAgo(5));
        topics.send("bad", "{");
        topics.sendPart("open", "1/2", "2 2 1");
        assertThat(CommandResult.command(topics.with("status")).lines(1))
                .contains("job           never heard from", "waiting       3 cases, the oldest for 5 min")
                .anyMatch(line -> line.contains("'escape submit'"));

        try (TestJob job = TestJob.start(topics)) {
            topics.awaitOutputs(2);
            topics.awaitGroupAt(3);

            assertThat(CommandResult.command(topics.with("status")).lines(0))
                    .contains("waiting       no cases", "dead letters  in the last hour: 1 SYNTAX")
                    .endsWith("All is well.");
            assertThat(CommandResult.command(topics.with("status", "--flink", Ports.HOST + ":" + Ports.free()))
                            .lines(2))
                    .contains("waiting       no cases")
                    .anyMatch(line -> line.startsWith("flink         "));
            String[] mistyped = Stream.of(topics.with("status"))
                    .map(word -> word.equals(topics.results) ? "nope" : word)
                    .toArray(String[]::new);
            assertThat(CommandResult.command(mistyped).lines(2)).isEmpty();
        }

        Clock later = Clock.offset(Clock.systemUTC(), Duration.ofSeconds(31));
        try (KafkaAdmin cluster =
                new KafkaAdmin(JobCommand.parse(topics.with()).orElseThrow().kafka())) {
            Duration stuckAfter = Duration.ofMinutes(2);
            assertThat(new StatusProbe(cluster, stuckAfter, later).read().problems(stuckAfter, topics.group))
                    .containsExactly(Status.Problem.NO_JOB);
        }
    }

    @Test
    void anOpenTransactionIsNamedAndDatedByItsStartNotByItsRecords() throws Exception {
        try (TestJob job = TestJob.start(topics);
                KafkaProducer<byte[], byte[]> other =
                        topics.producer(Map.of("transactional.id", "of-" + topics.group))) {
            topics.awaitGroupOffsets();
            other.initTransactions();
            other.beginTransaction();
            other.send(caseFromMinutesAgo(30)).get();

            assertThat(json(0, "2min").get("blocked")).isEmpty();
            JsonNode blocked = json(1, "1ms");

            assertThat(blocked.get("problems").findValuesAsText("code")).contains("BLOCKED");
            assertThat(blocked.at("/blocked/0/topic").asText()).isEqualTo(topics.cases);
            assertThat(blocked.at("/blocked/0/transactionalId").asText()).isEqualTo("of-" + topics.group);
            other.abortTransaction();
        }
    }

    @Test
    void aJobThatReadsNothingFromOnePartitionIsStuckWhateverItReadsFromAnother() throws Exception {
        // The broker holds a fetch back until it has this many bytes, and each of two readers has one partition.
        String[] slow = {"-Xfetch.min.bytes=100000", "-Xfetch.max.wait.ms=200000", "-Xrequest.timeout.ms=210000"};
        try (Topics two = Topics.created(2, Topics.STOCK_LIMIT);
                TestJob job = TestJob.start(two, slow)) {
            two.awaitGroupOffsets();
            two.send(new ProducerRecord<>(two.cases, 0, null, Topics.bytes(Cases.gaining(1))));

            await().atMost(Topics.PATIENCE).untilAsserted(() -> {
                two.send(
                        new ProducerRecord<>(two.cases, 1, null, Topics.bytes(Cases.gaining(2) + " ".repeat(100_000))));
                assertThat(CommandResult.command(two.with("status", "--format", "json", "--stuck-after", "5s"))
                                .out())
                        .contains("NOT_READING");
            });
            assertThat(two.outcomes()).isNotEmpty().allMatch(outcome -> outcome.endsWith(" -2"));
        }
    }

    @Test
    void aProbeGetsJsonEvenIfKafkaIsOutOfReach() {
        CommandResult ran = CommandResult.command(
                "status", "--format", "json", "-b", "127.0.0.1:" + Ports.free(), "-Xdefault.api.timeout.ms=500");

        JsonNode json = Project.tree(ran.lines(2).get(0));
        assertThat(json.get("status").asText()).isEqualTo("UNKNOWN");
        assertThat(ran.err()).contains(json.get("error").asText());
    }

    @Test
    void offsetsWithNoHeartbeatDoNotTell() throws Exception {
        topics.admin
                .alterConsumerGroupOffsets(
                        topics.group, Map.of(new TopicPartition(topics.cases, 0), new OffsetAndMetadata(0)))
                .all()
                .get();

        assertThat(json(2, "2min").get("status").asText()).isEqualTo("UNKNOWN");
    }
}
