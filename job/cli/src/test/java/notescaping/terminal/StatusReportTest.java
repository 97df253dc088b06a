package notescaping.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import notescaping.client.status.Heartbeat;
import notescaping.client.status.Status;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.OpenTransactions;
import notescaping.testing.Project;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

class StatusReportTest {
    private static final Instant NOW = Instant.parse("2026-01-31T09:30:00Z");
    private static final String JOB = "4f0c8f1d2b7e4a55a1c3d9e8b6a70912";

    /** Ages are in seconds, and null where there is no such thing. */
    private static StatusReport report(
            Integer heard, Integer checkpoint, boolean undated, boolean stalled, Integer transaction) {
        return report(heard, checkpoint, undated, stalled, transaction, CommittedOffset.Activity.UNKNOWN);
    }

    @ParameterizedTest
    @CsvSource({"false, 360, 0", "false, 361, 1", "true, 600, 0", "true, 601, 1"})
    void aCheckpointAndItsTransactionAreLateOnlyBeyondTheInterval(boolean starting, int age, int exit) {
        CommittedOffset.Activity everyFourMinutes = new CommittedOffset.Activity(starting ? 1 : 0, 240_000, false);

        assertThat(report(1, age, false, false, null, everyFourMinutes).exitCode())
                .isEqualTo(exit);
        assertThat(report(1, 1, false, false, age, everyFourMinutes).exitCode()).isEqualTo(exit);
    }

    private static StatusReport report(
            Integer heard,
            Integer checkpoint,
            boolean undated,
            boolean stalled,
            Integer transaction,
            CommittedOffset.Activity activity) {
        Status status = new Status(
                NOW,
                Optional.ofNullable(heard)
                        .map(age -> new Heartbeat(
                                JOB, NOW.minusSeconds(age), NOW.minusSeconds(checkpoint), false, activity)),
                undated,
                new Status.Backlog(1200, Optional.of(NOW.minusSeconds(290)), stalled),
                Stream.ofNullable(transaction)
                        .map(age -> new OpenTransactions.Open(
                                new TopicPartition("escape-results", 2),
                                NOW.minusSeconds(age),
                                Optional.of("escape:outcomes.1-0-0")))
                        .toList(),
                Optional.empty(),
                new Status.RecentLetters(new TreeMap<>(Map.of("SYNTAX", 3L, "OUT_OF_RANGE", 1L)), true));
        return new StatusReport(status, Duration.ofMinutes(2), "escape");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # heard | checkpoint | undated | stalled | transaction | exit | problems
            30  | 120 | false | false | 120 | 0 |
            -5  | -5  | false | false |     | 0 |
            1   | 1   | true  | false |     | 0 |
                |     | false | false |     | 1 | NO_JOB
            31  | 31  | false | false |     | 1 | NO_JOB
            300 | 300 | false | false | 300 | 1 | NO_JOB BLOCKED
            1   | 121 | false | false |     | 1 | NO_CHECKPOINT
            1   | 1   | false | true  |     | 1 | NOT_READING
            1   | 1   | false | false | 121 | 1 | BLOCKED
                |     | true  | false |     | 2 |
                |     | true  | false | 121 | 1 | BLOCKED
            """)
    void onlySilenceOrBeingStuckIsAProblem(ArgumentsAccessor row) {
        StatusReport report =
                report(row.getInteger(0), row.getInteger(1), row.getBoolean(2), row.getBoolean(3), row.getInteger(4));

        assertThat(report.exitCode()).isEqualTo(row.getInteger(5));
        assertThat(String.join(" ", Project.tree(report.json()).get("problems").findValuesAsText("code")))
                .isEqualTo(Optional.ofNullable(row.getString(6)).orElse(""));
    }

    @Test
    void theManualShowsWhatIsPrinted() {
        assertThat(Project.read("docs/commands.md"))
                .contains(String.join("\n", report(300, 301, false, false, 300).screen()))
                .contains(report(2, 2, false, false, null).json());
    }
}
