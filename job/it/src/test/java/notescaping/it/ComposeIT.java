package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.Compose;
import notescaping.it.rig.records.LargestRecords;
import notescaping.testing.CommandResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Tag("faults")
@Isolated
class ComposeIT {
    @Test
    void itAnswersEachRecordOnceThroughEveryWayOfEndingAndHasMemoryForTheLargestRecords() throws Exception {
        List<String> expected = new ArrayList<>();
        try (Compose compose = new Compose()) {
            compose.up();
            try (Topics topics = new Topics("escape", Map.of("bootstrap.servers", compose.address()))) {
                List<String> parts = List.of("2 2 1\n", "1 1\n", "1 1 ", "2 2 ", "9");
                for (int round = 1; round <= parts.size(); round++) {
                    String part = topics.sendPart("upload", round + "/5", parts.get(round - 1));
                    expected.addAll(topics.sendGaining(1, 50));
                    topics.awaitGroupAt(round * 51L);
                    expected.addAll(round == 5 ? List.of(part + " -9") : List.of());
                    if (round == 1) {
                        compose.crash("jobmanager");
                    } else if (round == 2) {
                        compose.down();
                        compose.up();
                    } else if (round == 3) {
                        CommandResult.command(topics.with("stop", "--flink", "127.0.0.1:" + compose.rest.port()))
                                .lines(0);
                        compose.awaitRestart("jobmanager");
                    } else if (round == 4) {
                        compose.rest.startCancel(
                                compose.rest.get("/jobs").at("/jobs/0/id").asText());
                        compose.awaitRestart("jobmanager");
                    }
                }
                // One for each slot.
                topics.set(topics.cases, "max.message.bytes", "" + LargestRecords.TOPIC_LIMIT);
                expected.addAll(LargestRecords.sendValid(topics));

                assertThat(topics.awaitOutcomes(expected.size())).containsExactlyInAnyOrderElementsOf(expected);
            }
        }
    }
}
