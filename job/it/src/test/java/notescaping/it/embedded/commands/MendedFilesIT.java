package notescaping.it.embedded.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Exporting dead letters, sending them again as edited files, and dismissing the rest. */
class MendedFilesIT {
    private static final String BROKEN = "2 2 1\n1 1\n1 1 2 2 oops\n";
    private static final String BROKEN_JSON =
            "{\"floors\":2,\"rooms\":2,\"floorCosts\":[1,1],\"ladders\":[[1,1,2,2,\"oops\"]],\"id\":\"mine-9\"}";

    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @TempDir
    Path folder;

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private CommandResult letters(String line) {
        return CommandResult.command(
                topics.with(("dead-letters " + line.replace("DIR", folder.toString())).split(" ")));
    }

    private List<String> states() {
        return letters("list").lines(0).stream()
                .map(line -> line.split("\t", -1)[5])
                .toList();
    }

    /** One subtask writes the letters in one transaction, which fixes the files' names. */
    private void answer(String... options) throws Exception {
        try (TestJob job = TestJob.start(
                topics,
                Map.of(
                        "parallelism.default",
                        "1",
                        "execution.checkpointing.interval",
                        "5min",
                        "execution.checkpointing.min-pause",
                        "5min"),
                Stream.concat(Stream.of("--bounded"), Stream.of(options)).toArray(String[]::new))) {
            job.awaitFinish();
        }
    }

    private void edit(String name, String from, String to) throws IOException {
        Files.writeString(
                folder.resolve(name), Files.readString(folder.resolve(name)).replace(from, to));
    }

    private List<ConsumerRecord<byte[], byte[]>> results() {
        return topics.outputs().stream()
                .filter(output -> output.topic().equals(topics.results))
                .toList();
    }

    @Test
    void aMendedCaseKeepsItsCallerAndOpenLettersReachZero() throws Exception {
        topics.send("../order-42", BROKEN, "trace=7");
        topics.send(null, BROKEN_JSON);
        topics.send("junk", "{");
        answer();
        assertThat(letters("list --id mine-9").lines(0))
                .singleElement()
                .asString()
                .startsWith("0:1\tSYNTAX\t" + topics.cases + "-0@1\t[mine-9] case 1")
                .endsWith("\tnever replayed");

        assertThat(letters("export DIR").lines(0)).hasSize(3);
        edit("0-0.txt", "oops", "5");
        edit("0-1.json", "oops", "6");
        Files.writeString(folder.resolve("0-0.txt~"), BROKEN);
        assertThat(letters("export DIR").err()).contains("Exported 0. Kept 3");
        CommandResult first = letters("replay --from DIR");
        assertThat(first.lines(1)).hasSize(2);
        assertThat(first.err()).contains("0-2.json: SYNTAX", "Ignored " + folder.resolve("0-0.txt~"));
        assertThat(letters("replay --from DIR").lines(1)).isEmpty();
        answer();

        assertThat(results())
                .map(result ->
                        Topics.text(result.key()) + " " + Topics.header(result, "trace") + " " + topics.outcome(result))
                .containsExactlyInAnyOrder("../order-42 7 0@3 -5", "mine-9 null 0@4 -6");
        assertThat(letters("dismiss").lines(2)).isEmpty();
        assertThat(letters("dismiss --all --dry-run").lines(0)).containsExactly("0:2\tSYNTAX\tjunk");
        assertThat(letters("dismiss --all").lines(0)).containsExactly("0:2\tSYNTAX\tjunk");
        assertThat(letters("dismiss --all").lines(0)).isEmpty();
        assertThat(states()).containsExactly("cured", "cured", "dismissed");
        assertThat(letters("list --open").lines(0)).isEmpty();
        assertThat(letters("replay --from DIR").lines(0)).isEmpty();
        assertThat(letters("replay").lines(0)).isEmpty();
        assertThat(letters("replay 0:2").lines(0)).hasSize(1);
        assertThat(CommandResult.command(topics.with("audit", "--format", "json"))
                        .lines(0))
                .singleElement()
                .asString()
                .startsWith("{\"status\":\"OK\",\"records\":6,\"answered\":2,")
                .contains("\"rejected\":3", "\"pending\":1");
    }

    @Test
    void anUploadIsOneFileAndAllItsLettersAreCuredWhetherItReturnsWholeOrInParts() throws Exception {
        for (String key : List.of("small", "large")) {
            topics.sendPart(key, "2/2", BROKEN.substring(9));
            topics.sendPart(key, "1/2", BROKEN.substring(0, 9));
        }
        answer();

        List<String> names = letters("export DIR").lines(0).stream()
                .map(line -> line.split("\t", -1)[0])
                .toList();
        assertThat(names)
                .hasSize(2)
                .allSatisfy(name -> assertThat(Path.of(name)).hasContent(BROKEN));
        edit(names.get(0), "oops", "5");
        edit(names.get(1), "oops", "5" + " ".repeat(2_500_000));
        assertThat(letters("replay --from DIR").lines(0)).hasSize(2);
        assertThat(letters("replay").lines(0)).isEmpty();
        assertThat(states()).hasSize(4).containsOnly("replayed");
        try (KafkaConsumer<byte[], byte[]> cases = topics.consumer(Map.of())) {
            TopicPartition partition = new TopicPartition(topics.cases, 0);
            cases.assign(List.of(partition));
            cases.seek(partition, 5);
            assertThat(cases.poll(Topics.PATIENCE).iterator().next())
                    .as("a part that is not the last")
                    .matches(part -> Topics.header(part, "escape.part") != null
                            && Topics.header(part, "escape.copy.of") == null);
        }
        answer();

        assertThat(results()).map(result -> Topics.text(result.key())).containsExactlyInAnyOrder("small", "large");
        assertThat(states()).hasSize(4).containsOnly("cured");
    }

    @Test
    void anEditIsNotLostToAReplayInBetween() throws Exception {
        topics.send("k", BROKEN);
        answer();
        letters("export DIR").lines(0);
        edit("0-0.txt", "oops", "5");
        letters("replay").lines(0);
        answer();

        CommandResult outdated = letters("replay --from DIR");
        assertThat(outdated.lines(1)).isEmpty();
        assertThat(outdated.err()).contains("0-0.txt", "failed again as 0:2");
        Files.move(folder.resolve("0-0.txt"), folder.resolve("0-2.JSON.txt"));
        assertThat(letters("replay --from DIR 0:0").lines(1)).isEmpty();
        assertThat(letters("replay --from DIR").lines(0)).hasSize(1);
    }

    @Test
    void halfAnUploadIsNotSentUntilItIsRenamed() throws Exception {
        topics.sendPart("k", "1/2", Cases.gaining(1));
        answer();
        letters("export DIR").lines(0);

        CommandResult half = letters("replay --from DIR");
        assertThat(half.lines(1)).isEmpty();
        assertThat(half.err()).contains("0-0.incomplete.txt", "parts are missing");
        Files.move(folder.resolve("0-0.incomplete.txt"), folder.resolve("0-0.txt"));
        assertThat(letters("replay --from DIR").lines(0)).hasSize(1);
    }

    @Test
    void anUploadIsDismissedWholeAndATopicThatWouldForgetThatIsNamed() throws Exception {
        topics.sendPart("k", "1/2", BROKEN.substring(0, 9));
        topics.sendPart("k", "2/2", BROKEN.substring(9));
        answer();
        topics.create(1, Topics.STOCK_LIMIT, topics.deadLetters + "-dismissed");
        topics.set(topics.deadLetters + "-dismissed", "retention.ms", "3600000");

        CommandResult dismissed = letters("dismiss 0:0");

        assertThat(dismissed.lines(0)).hasSize(2);
        assertThat(dismissed.err()).contains("raise its retention.ms");
        assertThat(letters("list --open").lines(0)).isEmpty();
    }

    @Test
    void filesAreCheckedWithTheJobsOwnOptions() throws Exception {
        topics.send("k", "{\"row\":" + BROKEN_JSON + ",\"id\":1}");
        answer("--case-at", "/row", "--max-size", "5");
        assertThat(letters("export DIR --id mine-9").lines(0)).hasSize(1);
        edit("0-0.json", "oops", "6");
        edit("0-0.json", "rooms\":2", "rooms\":6");

        assertThat(letters("replay --from DIR").err()).contains("0-0.json: OUT_OF_RANGE", "from 2 to 5");
        edit("0-0.json", "rooms\":6", "rooms\":5");
        assertThat(letters("replay --from DIR").lines(0)).hasSize(1);
    }

    @Test
    void filesAndDismissalsNeverApplyToOtherLettersAtTheSamePositions() throws Exception {
        topics.send("first", BROKEN);
        answer();
        letters("export DIR").lines(0);
        letters("dismiss 0:0").lines(0);
        Files.writeString(folder.resolve("0-77.txt"), Cases.gaining(1));
        assertThat(letters("replay --from DIR").err()).contains("0-77.txt is for no letter");

        Path copy = Files.createDirectory(folder.resolve("copy"));
        Files.copy(folder.resolve("0-0.txt"), copy.resolve("0-0.txt"));
        assertThat(letters("replay --from " + copy).err()).contains("copy .escape-topic into it");
        assertThat(letters("export 0:0").err()).contains("name the folder first");

        topics.recreate(topics.deadLetters, 1);
        topics.send("second", BROKEN);
        answer();

        assertThat(letters("replay --from DIR").err()).contains("letters of another topic");
        assertThat(letters("list --open --id second").lines(0))
                .singleElement()
                .asString()
                .startsWith("0:0");
    }

    @Test
    void manyTruncatedLettersAreFetchedPastTheGapsBetweenTheirSources() throws Exception {
        topics.set(topics.deadLetters, "max.message.bytes", "4096");
        int gain = 1;
        for (int gap : List.of(0, 0, 1, 5000, 0, 3, 9000, 1)) {
            topics.sendGaining(gain, gain + gap - 1);
            gain += gap;
            topics.send("k", BROKEN + " ".repeat(5000) + gain);
        }
        answer();
        topics.removeBefore(topics.cases, 0, 1);

        CommandResult export = letters("export DIR");
        assertThat(export.lines(1)).hasSize(7);
        assertThat(export.err()).contains("0:0 was truncated");
        assertThat(folder.resolve("0-6.txt")).hasContent(BROKEN + " ".repeat(5000) + 14_005);
        assertThat(letters("replay --until 2001-01-01").lines(0)).isEmpty();
        assertThat(letters("replay --since 1h").lines(1))
                .map(line -> line.substring(0, 3))
                .containsExactly("0:1", "0:2", "0:3", "0:4", "0:5", "0:6", "0:7");
    }
}
