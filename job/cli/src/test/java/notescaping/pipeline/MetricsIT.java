package notescaping.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import notescaping.local.LocalFlink;
import notescaping.testing.Project;
import notescaping.testing.TestJob;
import notescaping.testing.Topics;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.prometheus.PrometheusPushGatewayReporterFactory;
import org.junit.jupiter.api.Test;

/** Flink's Prometheus reporter pushes to a loopback server here, so the names are those that Prometheus would see. */
class MetricsIT {
    private static final String OURS = "flink_taskmanager_job_task_operator_escape_";

    private volatile String pushed = "";

    @Test
    void theJobReportsItsMetricsAndEveryAlertRuleNamesRealOnes() throws Exception {
        HttpServer gateway = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        gateway.createContext("/", exchange -> {
            pushed = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            exchange.sendResponseHeaders(202, -1);
            exchange.close();
        });
        gateway.start();
        Configuration config = LocalFlink.config(Project.scratch("flink"), 0);
        config.set(TaskManagerOptions.NUM_TASK_SLOTS, 2);
        config.setString("metrics.reporter.push.factory.class", PrometheusPushGatewayReporterFactory.class.getName());
        config.setString(
                "metrics.reporter.push.hostUrl",
                "http://127.0.0.1:" + gateway.getAddress().getPort());
        config.setString("metrics.reporter.push.jobName", "test");
        config.setString("metrics.reporter.push.interval", "500 ms");

        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                LocalFlink flink = LocalFlink.start(config);
                TestJob job = new TestJob(flink, Map.of(), TestJob::operator, topics.with())) {
            topics.send("a", Files.readString(Project.SAMPLE));
            topics.send("b", "{");
            topics.sendPart("c", "1/2", " ".repeat(10_000));

            await().atMost(Topics.PATIENCE).untilAsserted(this::assertMetrics);
        } finally {
            gateway.stop(0);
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
        assertThat(Pattern.compile("(flink_\\w+)\\{(job_name=\"\\w+\")?")
                        .matcher(Project.read("deploy/alerts.yaml"))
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
