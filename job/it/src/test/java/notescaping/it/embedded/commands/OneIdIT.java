package notescaping.it.embedded.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Finding an id's outcome again. */
class OneIdIT {
    private final Topics topics = Topics.created(2, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private CommandResult escape(String line) {
        return CommandResult.command(topics.with(line.split(" ")));
    }

    private static String building(String id, int rooms, int gain) {
        return "{\"id\":\"%s\",\"floors\":2,\"rooms\":%2$d,\"floorCosts\":[1,1],\"ladders\":[[1,1,2,%2$d,%3$d]]}"
                .formatted(id, rooms, gain);
    }

    private void answer(String... options) throws Exception {
        try (TestJob job = TestJob.withoutCheckpoints(
                topics,
                null,
                Stream.concat(Stream.of("--bounded"), Stream.of(options)).toArray(String[]::new))) {
            job.awaitFinish();
        }
    }

    @Test
    void aWaitTellsAnsweredRejectedAndNotYet() throws Exception {
        String wait = "results --id a --wait --timeout ";
        assertThat(escape(wait + "1ms").lines(3)).isEmpty();
        topics.send("k", building("a", 2, 1));
        topics.send("k", building("a", 9, 2));
        answer("--max-size", "5");
        topics.send("k", building("a", 9, 3));
        answer("--max-size", "5");

        CommandResult rejected = escape(wait + "1min");
        assertThat(rejected.lines(1)).isEmpty();
        assertThat(rejected.err()).containsPattern("'a' was rejected as OUT_OF_RANGE: .*dead-letters show \\d:\\d");
        assertThat(escape("results --id a").err()).isEqualTo(rejected.err());

        escape("dead-letters replay").lines(0);
        assertThat(escape(wait + "1ms").lines(3))
                .as("while its copy is on its way")
                .isEmpty();
        CompletableFuture<CommandResult> waiting =
                CompletableFuture.supplyAsync(() -> escape(wait + "2min"), work -> new Thread(work).start());
        answer();

        assertThat(waiting.get().lines(0)).singleElement().isIn("a\t-2", "a\t-3");
        assertThat(escape(wait + "1ms").lines(0)).containsExactly("a\t-3");
        assertThat(escape("results --id a").err()).isEmpty();
    }

    @Test
    void aCureIsFoundByItsLettersIdThoughItHasAnother() throws Exception {
        topics.send("order-42", building("a", 9, 2));
        answer("--max-size", "5");
        escape("dead-letters replay").lines(0);
        CompletableFuture<CommandResult> waiting = CompletableFuture.supplyAsync(
                () -> escape("results --id order-42 --wait --timeout 2min"), work -> new Thread(work).start());
        answer();

        assertThat(waiting.get().lines(0)).containsExactly("a\t-2");
        CommandResult plain = escape("results --id order-42");
        assertThat(plain.lines(0)).containsExactly("a\t-2");
        assertThat(plain.err()).isEmpty();
        assertThat(escape("draw --id order-42").lines(0)).isNotEmpty();
    }

    @Test
    void outcomesOfOneMillisecondAreOrderedByTheirRecords() throws Exception {
        long now = System.currentTimeMillis();
        String result =
                "{\"id\":\"%s\",\"index\":1,\"count\":1,\"answer\":\"-5\",\"source\":{\"topic\":\"%s\",\"partition\":0,\"offset\":9}}";
        for (String offset : List.of("8", "10")) {
            topics.send(new ProducerRecord<>(
                    topics.results, 0, now, null, Topics.bytes(result.formatted(offset, topics.cases))));
            ProducerRecord<byte[], byte[]> letter =
                    new ProducerRecord<>(topics.deadLetters, 0, now, Topics.bytes(offset), new byte[0]);
            Map.of(
                            "error.code",
                            "EMPTY",
                            "source.topic",
                            topics.cases,
                            "source.partition",
                            "0",
                            "source.offset",
                            offset)
                    .forEach((name, value) -> letter.headers().add("escape." + name, Topics.bytes(value)));
            topics.send(letter);
        }

        assertThat(escape("results --id 8 --wait").lines(0)).containsExactly("8\t-5");
        assertThat(escape("results --id 10 --wait").lines(1)).isEmpty();
        assertThat(escape("results --id 10").err()).contains("was rejected");
    }

    @Test
    void aWaitPrintsEveryResultOfTheIdsLatestRecord() throws Exception {
        topics.send("k", Cases.gaining(1));
        topics.send("k", "2\n" + Cases.gaining(2) + "\n" + Cases.gaining(3));
        answer();

        assertThat(escape("results --id k --wait").lines(0)).containsExactly("k\t-2", "k\t-3");
    }

    @Test
    void theLatestAnswerIsDrawnWhileItsCaseLasts() throws Exception {
        String latest = building("a", 3, 7);
        String pair = building("b", 2, 1) + latest;
        topics.send("k", building("a", 2, 1));
        topics.sendPart("k", "2/2", pair.substring(40));
        topics.sendGaining(1, 50);
        int partition = topics.sendPart("k", "1/2", pair.substring(0, 40)).charAt(0) - '0';
        topics.send("bad", "{");
        answer();

        assertThat(escape("draw --id a").lines(0))
                .isEqualTo(CommandResult.withInput(latest, "draw", "-").lines(0));
        assertThat(escape("draw --id bad").lines(1)).isEmpty();
        assertThat(escape("draw --id none").lines(2)).isEmpty();

        topics.removeBefore(topics.cases, partition, 2);
        CommandResult gone = escape("draw --id a");
        assertThat(gone.lines(1)).isEmpty();
        assertThat(gone.err()).contains("the answer to 'a' is -7", "retention");
    }

    @Test
    void resultsOfADayArePrintedWithTheirTimes() throws Exception {
        String result =
                "{\"id\":\"%s\",\"index\":1,\"count\":1,\"answer\":\"-5\",\"source\":{\"topic\":\"t\",\"partition\":0,\"offset\":9}}";
        topics.set(topics.results, "retention.ms", "-1");
        for (String each : List.of("early 30T23:59:59.999", "=first 31T00:00:00", "late 31T23:59:59.999")) {
            String[] idAndTime = each.split(" ");
            long time = Instant.parse("2020-01-" + idAndTime[1] + "Z").toEpochMilli();
            topics.send(new ProducerRecord<>(topics.results, 0, time + 60_000, null, Topics.bytes("other")));
            topics.send(
                    new ProducerRecord<>(topics.results, 0, time, null, Topics.bytes(result.formatted(idAndTime[0]))));
        }
        String day = "results --since 2020-01-31 --until 2020-01-31 --time";

        assertThat(escape(day).lines(0))
                .containsExactly("=first\t-5\t2020-01-31T00:00:00Z", "late\t-5\t2020-01-31T23:59:59.999Z");
        assertThat(escape(day + " --format csv").lines(0))
                .startsWith("id,answer,index,count,source,time", "\"'=first\",-5,1,1,\"t-0@9\",2020-01-31T00:00:00Z");
        assertThat(escape(day + " --format json --tail 1").lines(0))
                .map(line -> Project.tree(line).get("time").asText())
                .containsExactly("2020-01-31T23:59:59.999Z");
        assertThat(escape("results --until 2020-01-31T00:00Z").lines(0)).containsExactly("early\t-5");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFollowerEndsOnceItsReaderHasGone() throws Exception {
        topics.send("k", Cases.gaining(1));
        answer();
        String line = Project.HOME + "/bin/escape " + String.join(" ", topics.with("results", "--follow", "--id", "k"))
                + " | head -1";

        try (ChildProcess shell = new ChildProcess(Project.scratch("follow"), Map.of(), List.of("sh", "-c", line))) {
            assertThat(shell.succeed()).isEqualTo("k\t-1\n");
        }
    }
}
