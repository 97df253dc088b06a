package notescaping.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import notescaping.local.Ports;
import notescaping.testing.Cases;
import notescaping.testing.Project;
import notescaping.testing.Ran;
import notescaping.testing.TestJob;
import notescaping.testing.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishIT {

    @Test
    void topicsCreatesOnlyWhatIsMissing() {
        try (Topics topics = Topics.named()) {
            topics.create(1, Topics.STOCK_LIMIT, topics.results);

            assertThat(Ran.command(topics.with("topics", "--partitions", "3")).lines(0))
                    .containsExactly(
                            topics.cases + ": created, partitions: 3, largest record: 16777216 bytes",
                            topics.results + ": exists, partitions: 1, largest record: 1048588 bytes",
                            topics.deadLetters + ": created, partitions: 3, largest record: 16777216 bytes");
        }
    }

    @Test
    void waitPrintsWhatSolveDoesEvenForCasesThatGoInParts() throws Exception {
        String input = "4\n" + Cases.longestWalk(100_000) + Cases.gaining(0)
                + Cases.longestWalk(90_000).replace(" 77 1 1\n", " 77 x 1\n") + Cases.gaining(2);
        try (Topics topics = Topics.created(2, Topics.STOCK_LIMIT);
                TestJob job = TestJob.start(topics)) {
            topics.send("stdin#1", Cases.gaining(5));

            assertThat(Ran.withInput(input, topics.with("publish", "--wait", "-"))
                            .lines(1))
                    .isEqualTo(Ran.withInput(input, "solve").lines(1))
                    .startsWith("9999899999900001")
                    .hasSize(4);
            assertThat(Ran.command(topics.with("results", "--id", "stdin#1")).lines(0))
                    .containsExactly("stdin#1\t-5", "stdin#1\t9999899999900001");
            assertThat(Ran.command(topics.with("audit")).lines(0))
                    .singleElement()
                    .asString()
                    .contains(" 0 missing, 0 repeated, 0 not reached");
        }
    }

    @Test
    void waitKeepsTheOrderOfMoreCasesThanAreInFlightAtOnce() throws Exception {
        int count = 260_000;
        String input = IntStream.rangeClosed(1, count).mapToObj(Cases::gaining).collect(joining("", count + "\n", ""));
        try (Topics topics = Topics.created(3, Topics.STOCK_LIMIT);
                TestJob job = TestJob.start(topics)) {
            assertThat(Ran.withInput(input, topics.with("publish", "--wait", "--timeout", "1min", "-"))
                            .lines(0))
                    .isEqualTo(IntStream.rangeClosed(1, count)
                            .mapToObj(gain -> "-" + gain)
                            .toList());
        }
    }

    @Test
    void theLargestSizeGoesThroughStockTopics() throws Exception {
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                TestJob job = TestJob.start(topics, "--max-size", "1000000")) {
            assertThat(Ran.withInput(
                                    Cases.longestWalk(1_000_000),
                                    topics.with("publish", "--wait", "--format", "json", "-"))
                            .lines(0))
                    .singleElement()
                    .asString()
                    .contains("\"healthLost\":999998999999000001,\"routeOmitted\":true");
        }
    }

    @Test
    void resultsAreTheExamplesAndAnIdCannotActOnATerminal() throws Exception {
        String odd = Project.read("schemas/examples/case.json").replace("tower-7", "a\\u001b[2J\\t\\n");
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT)) {
            assertThat(Ran.withInput(Project.read("schemas/examples/cases.jsonl") + odd, topics.with("publish", "-"))
                            .err())
                    .isEqualTo("Published 3 cases to " + topics.cases + ".\n");
            TestJob.runBounded(topics);

            assertThat(Ran.command(topics.with("results", "--format", "json")).lines(0))
                    .containsAll(Project.read("schemas/examples/results.jsonl")
                            .replace("escape-cases", topics.cases)
                            .lines()
                            .toList());
            assertThat(Ran.command(topics.with("results")).lines(0))
                    .containsExactlyInAnyOrder("tower-7\t16", "tower-8\tNO ESCAPE", "a\\u001b[2J\\u0009\\u000a\t16");
        }
    }

    @Test
    void waitingWithNoJobEndsInAMessage() {
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT)) {
            Ran ran = Ran.withInput(Cases.gaining(1), topics.with("publish", "--wait", "--timeout", "300ms", "-"));

            assertThat(ran.lines(2)).isEmpty();
            assertThat(ran.err()).contains("no outcome for 300ms");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"topics", "publish -", "results", "dead-letters list", "dead-letters replay", "audit"})
    void kafkaOutOfReachIsOneLineAndExitCode2(String command) {
        Ran ran = Ran.command(
                (command + " -X default.api.timeout.ms=200 -X request.timeout.ms=200 --bootstrap-servers 127.0.0.1:"
                                + Ports.free())
                        .split(" "));

        assertThat(ran.lines(2)).isEmpty();
        assertThat(ran.err()).contains("out of reach").hasLineCount(1);
    }

    @Test
    void aCaseThatNeedsTooManyPartsIsRejectedAndTheRestAreSent() {
        try (Topics topics = Topics.created(1, 1000)) {
            Ran ran = Ran.withInput("2\n" + Cases.longestWalk(100_000) + Cases.gaining(1), topics.with("publish", "-"));

            assertThat(ran.lines(1))
                    .singleElement()
                    .asString()
                    .startsWith("REJECTED TOO_LARGE: the case needs more than 1024 parts");
            assertThat(ran.err()).contains("Published 1 case ");
        }
    }
}
