package notescaping.it.embedded.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DeadLettersIT {
    private static final String TOO_WIDE = "2 200000 1\n1 1\n1 1 2 200000 7\n";

    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private CommandResult letters(String... arguments) {
        return CommandResult.command(topics.with(
                Stream.concat(Stream.of("dead-letters"), Stream.of(arguments)).toArray(String[]::new)));
    }

    /** Each letter's position, and what became of it. */
    private List<String> states(String... options) {
        return letters(Stream.concat(Stream.of("list"), Stream.of(options)).toArray(String[]::new)).lines(0).stream()
                .map(line -> line.replaceAll("\t.*\t", " "))
                .toList();
    }

    private String firstPosition() {
        return letters("list").lines(0).get(0).split("\t")[0];
    }

    /**
     * In one transaction. A commit between two letters would take an offset, and shift the positions that the tests
     * name.
     */
    private void answer(String... options) throws Exception {
        String[] bounded =
                Stream.concat(Stream.of("--bounded"), Stream.of(options)).toArray(String[]::new);
        try (TestJob job = TestJob.withoutCheckpoints(topics, null, bounded)) {
            job.awaitFinish();
        }
    }

    private void answerWithLargerBound() throws Exception {
        answer("--max-size", "200000");
    }

    @Test
    void listAndShowSayWhatIsWrongAndWhere() throws Exception {
        String hostile = "2 2 1\n1 1\n1 1 2 9 1 # \u001b[2J";
        topics.send("a\t", hostile, "trace=\u001b");
        topics.send("a\t", "{");
        topics.send("a\t", "[");
        answer();

        assertThat(letters("list", "--code", "out_of_range").lines(0))
                .singleElement()
                .asString()
                .matches(Pattern.quote(
                                "0:0\tOUT_OF_RANGE\ta\\u0009\tcase 1, ladder 1: toRoom is 9, but the building has 2 rooms")
                        + "\t[\\d-]+T[\\d:]+Z\tnever replayed");
        assertThat(letters("list", "--summary").lines(0)).containsExactly("OUT_OF_RANGE\t1", "SYNTAX\t2");
        assertThat(letters("list", "--format", "json").lines(0))
                .map(line -> Project.tree(line).requiredAt("/source/offset").asInt())
                .containsExactly(0, 1, 2);
        assertThat(letters("show", "0:0").lines(0))
                .containsSequence("  line 3: 1 1 2 9 1 # \\u001b[2J", "                ^")
                .contains("header: trace = \\u001b");
        assertThat(letters("show", "0:0", "--raw").out()).isEqualTo(hostile);
        assertThat(CommandResult.on(true, "", topics.with("dead-letters", "show", "0:0", "--raw"))
                        .out())
                .endsWith("# \\u001b[2J\n");
        assertThat(letters("show", "0:99").err()).contains("no dead letter at 0:99");
    }

    @Test
    void aValidRecordThatFormat2CouldNotUnpackIsReplayedFromItsSource() throws Exception {
        topics.send("k", Cases.gaining(3));
        ProducerRecord<byte[], byte[]> letter = topics.record(
                null,
                "",
                "escape.error.code=TOO_LARGE",
                "escape.source.topic=" + topics.cases,
                "escape.source.partition=0",
                "escape.source.offset=0",
                "escape.source.timestamp=-1",
                "escape.truncated=2147483647");
        topics.send(new ProducerRecord<>(topics.deadLetters, 0, (byte[]) null, letter.value(), letter.headers()));

        letters("replay").lines(0);
        answer();

        assertThat(topics.outcomes()).containsExactlyInAnyOrder("0@0 TOO_LARGE", "0@1 -3");
    }

    @Test
    void aReplayIsSentOnceAndARecordThatFailsAgainDoesNotLoop() throws Exception {
        topics.send("k", TOO_WIDE);
        topics.send("k", "{");
        answer();

        assertThat(letters("replay", "--dry-run").lines(0)).hasSize(2);
        assertThat(letters("replay", "--code", "OUT_OF_RANGE").lines(0)).containsExactly("0:0\tOUT_OF_RANGE\tk");
        assertThat(letters("replay", "0:0").lines(0)).isEmpty();
        assertThat(letters("replay").lines(0)).containsExactly("0:1\tSYNTAX\tk");
        answerWithLargerBound();
        assertThat(letters("replay").lines(0)).isEmpty();
        assertThat(topics.outcomes())
                .containsExactlyInAnyOrder("0@0 OUT_OF_RANGE", "0@1 SYNTAX", "0@2 -7", "0@3 SYNTAX");

        assertThat(letters("replay", "--again", "--code", "SYNTAX").lines(0)).hasSize(1);
        answer();
        ConsumerRecord<byte[], byte[]> third = topics.awaitOutputs(5).get(4);
        assertThat(Topics.header(third, "escape.replays")).isEqualTo("2");
        assertThat(third.headers()).extracting(Header::key).doesNotHaveDuplicates();
    }

    @Test
    void aLetterShowsWhatBecameOfIt() throws Exception {
        topics.send("k", "[");
        topics.send("k", TOO_WIDE);
        topics.send("k", "{");
        answer();
        letters("replay", "0:1", "0:2").lines(0);
        assertThat(states()).containsExactly("0:0 never replayed", "0:1 replayed", "0:2 replayed");
        assertThat(states("--open", "--tail", "1")).containsExactly("0:0 never replayed");

        answerWithLargerBound();

        assertThat(states())
                .containsExactly("0:0 never replayed", "0:1 cured", "0:2 failed again as 0:4", "0:4 never replayed");
        assertThat(states("--tail", "1", "--code", "OUT_OF_RANGE")).containsExactly("0:1 cured");
        assertThat(letters("list", "--open", "--summary").lines(0)).containsExactly("SYNTAX\t2");
        assertThat(letters("show", "0:1").lines(0)).endsWith("state:  cured");
        List<String> json = letters("list", "--format", "json").lines(0);
        assertThat(json.get(2)).endsWith("\"state\":\"FAILED_AGAIN\",\"failedAgainAs\":\"0:4\"}");
        assertThat(states("--since", Project.tree(json.get(3)).get("time").asText()))
                .containsExactly("0:4 never replayed");
    }

    @Test
    void lettersAreListedEvenIfTheirCasesCannotBeSearched() throws Exception {
        topics.send("k", "{");
        answer();
        topics.admin.deleteTopics(List.of(topics.cases)).all().get();
        await().until(() -> !topics.admin.listTopics().names().get().contains(topics.cases));

        assertThat(states()).containsExactly("0:0 unknown");
        CommandResult open = letters("list", "--open");
        assertThat(open.lines(2)).hasSize(1);
        assertThat(open.err()).contains("Could not tell", "does not exist");
    }

    @Test
    void aLetterThatWasTruncatedIsFetchedFromItsSourceWhileThatLasts() throws Exception {
        String padded = TOO_WIDE + " ".repeat(3_000_000);
        try (KafkaProducer<byte[], byte[]> zipped = topics.producer(Map.of("compression.type", "gzip"))) {
            zipped.send(topics.record("k", padded));
            zipped.send(topics.record("k", padded));
        }
        answer();
        topics.admin
                .deleteRecords(Map.of(new TopicPartition(topics.cases, 0), RecordsToDelete.beforeOffset(1)))
                .all()
                .get();

        assertThat(letters("show", "0:1", "--raw").lines(0))
                .isEqualTo(padded.lines().toList());
        CommandResult replay = letters("replay");
        answerWithLargerBound();

        assertThat(replay.lines(1)).containsExactly("0:1\tOUT_OF_RANGE\tk");
        assertThat(replay.err()).contains("0:0 was truncated", "is gone");
        assertThat(topics.outcomes()).contains("0@2 -7").hasSize(3);
    }

    @Test
    void aReplayCompletesAnUploadWhosePartsCameTooFarApart() throws Exception {
        topics.sendPart("k", "1/2", "2 2 1\n1 1\n");
        answer();
        topics.sendPart("k", "2/2", "1 1 2 2 4");
        answer();

        assertThat(letters("replay").lines(0)).hasSize(2);
        answer();

        assertThat(topics.outcomes()).containsExactlyInAnyOrder("0@0 INCOMPLETE", "0@1 INCOMPLETE", "0@3 -4");
        assertThat(states()).hasSize(2).allMatch(state -> state.endsWith(" cured"));
        assertThat(CommandResult.command(topics.with("audit")).lines(0))
                .containsExactly("4 records: 2 answered once, 0 missing, 0 repeated, 0 not reached yet, 2 rejected");
    }

    @Test
    void showJoinsTheLettersOfABadUpload() throws Exception {
        topics.sendPart("k", "2/2", "1 2 2 0");
        topics.sendPart("k", "1/2", "2 2 1\n1 1\n1 ");
        answer();

        assertThat(letters("show", firstPosition(), "--raw").out()).isEqualTo("2 2 1\n1 1\n1 1 2 2 0");
        assertThat(letters("show", firstPosition()).lines(0))
                .containsSequence("  line 3: 1 1 2 2 0", "                  ^");
    }

    @Test
    void recordsThatFillTheProducersLimitCanBeReplayed() throws Exception {
        String limit = "max.request.size=3000";
        CommandResult.withInput(TOO_WIDE + " ".repeat(7000), topics.with("publish", "-X", limit, "-"))
                .lines(0);
        topics.send("full", TOO_WIDE + " ".repeat(2860));
        answer();

        assertThat(letters("replay", "-X", limit).lines(0)).hasSize(4);
        answerWithLargerBound();
        assertThat(topics.outcomes())
                .filteredOn(outcome -> outcome.endsWith(" -7"))
                .hasSize(2);
    }

    @Test
    void aDryRunAgreesWithTheReplayOnWhatCannotBeSent() throws Exception {
        byte[] noise = new byte[2900];
        new Random(1).nextBytes(noise);
        topics.send(new ProducerRecord<>(topics.cases, Topics.bytes("noise"), noise));
        topics.send("k", "{");
        answer();
        try (Topics other = Topics.created(1, Topics.STOCK_LIMIT)) {
            for (String dryRun : List.of("--dry-run", "--again")) {
                String[] elsewhere = Stream.of(topics.with("dead-letters", "replay", dryRun))
                        .map(word -> word.equals(topics.cases) ? other.cases : word)
                        .toArray(String[]::new);
                assertThat(CommandResult.command(elsewhere).lines(1)).isEmpty();
                CommandResult limited = letters("replay", dryRun, "-X", "max.request.size=3000");
                assertThat(limited.lines(1)).containsExactly("0:1\tSYNTAX\tk");
                assertThat(limited.err()).contains("even compressed");
            }
        }
    }
}
