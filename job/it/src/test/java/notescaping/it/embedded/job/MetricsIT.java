package notescaping.it.embedded.job;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.testing.Project;
import org.junit.jupiter.api.Test;

/** The names are those that Prometheus would see. */
class MetricsIT {
    private static final String OURS = "flink_taskmanager_job_task_operator_escape_";

    private String pushed = "";

    @Test
    void theJobReportsItsMetricsAndEveryAlertAndPanelNamesRealOnes() throws Exception {

        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                PushGateway gateway = new PushGateway();
                TestJob job = new TestJob(gateway.flink, Map.of(), TestJob::operator, topics.with())) {
            topics.send("a", Files.readString(Project.SAMPLE));
            topics.send("b", "{");
            topics.sendPart("c", "1/2", " ".repeat(10_000));

            await().atMost(Topics.PATIENCE).untilAsserted(() -> {
                pushed = gateway.pushed();
                assertMetrics();
            });

            topics.awaitGroupAt(3);
            topics.sendGaining(1, 1);
            topics.awaitGroupAt(4); // The readers now know the solver's layout, and send batches.
            topics.sendGaining(1, 996);
            await().atMost(Topics.PATIENCE).untilAsserted(() -> {
                pushed = gateway.pushed();
                String task = "flink_taskmanager_job_task_";
                assertThat(List.of(
                                sum(task + "operator_numRecordsIn", "operator_name=\"Source"),
                                sum(task + "operator_numRecordsOut", "operator_name=\"Source"),
                                sum(task + "operator_numRecordsIn", "operator_name=\"Solve"),
                                sum(task + "numRecordsIn", "task_name=\"Solve")))
                        .containsOnly(1000.0);
                assertThat(sum(task + "numRecordsOut", "task_name=\"Source"))
                        .as("batches")
                        .isLessThan(500);
            });
        }
    }

    private void assertMetrics() {
        assertThat(sum(OURS + "casesEscaped", "")).isEqualTo(3);
        assertThat(sum(OURS + "casesNotEscaped", "")).isEqualTo(1);
        assertThat(sum(OURS + "code_deadLetters", "code=\"SYNTAX\"")).isEqualTo(1);
        assertThat(sum(OURS + "code_deadLetters", "code=\"INTERNAL\"")).isZero();
        assertThat(sum(OURS + "solveMicros_count", "")).isEqualTo(2);
        assertThat(sum(OURS + "openUploads", "")).isEqualTo(1);
        assertThat(sum(OURS + "openUploadBytes", "")).isBetween(10_000.0, 12_000.0);
        assertThat(Pattern.compile("(flink_\\w+)(?:\\{(job_name=\"\\w+\"))?")
                        .matcher(Project.read("deploy/alerts.yaml")
                                + Project.read("deploy/dashboard.json").replace("\\", ""))
                        .results())
                .isNotEmpty()
                .allSatisfy(used -> sum(used.group(1), requireNonNullElse(used.group(2), "")));
    }

    private double sum(String name, String label) {
        List<String> series = pushed.lines()
                .filter(line -> line.startsWith(name + "{") && line.contains(label))
                .toList();
        assertThat(series).as(name).isNotEmpty();
        return series.stream()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
