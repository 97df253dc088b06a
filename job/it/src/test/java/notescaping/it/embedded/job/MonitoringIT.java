package notescaping.it.embedded.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.job.EscapeJob;
import notescaping.job.solve.SolveOperator;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.options.JobSettings;
import notescaping.solver.Outcome;
import notescaping.testing.Cases;
import notescaping.testing.Project;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Tag("monitoring")
@Execution(ExecutionMode.SAME_THREAD)
class MonitoringIT {
    private final List<String> expected = new ArrayList<>();
    private Topics topics;
    private PushGateway gateway;
    private Prometheus prometheus;

    /** Fails on the document "fault", and is slow on "slow". */
    private static final class Ailing extends SolveOperator {
        private static final long serialVersionUID = 1L;

        Ailing(JobSettings settings) {
            super(settings, EscapeJob.UPLOAD_STATE);
        }

        @Override
        protected Function<byte[], Outcome> solver() {
            Function<byte[], Outcome> solver = super.solver();
            return document -> {
                if (Topics.text(document).equals("fault")) {
                    throw new IllegalStateException("on purpose");
                }
                LockSupport.parkNanos(Topics.text(document).endsWith("slow") ? 200_000 : 0);
                return solver.apply(document);
            };
        }
    }

    @Test
    void theRulesPassTheirTests() throws Exception {
        Process promtool = new ProcessBuilder("promtool", "test", "rules", "alerts.test.yaml")
                .directory(Project.ROOT.resolve("deploy").toFile())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(promtool.getInputStream().readAllBytes(), UTF_8)).contains("SUCCESS");
        assertThat(promtool.waitFor()).isZero();
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void eachAlertFiresOnItsOwnFaultAndEachPanelHasData() throws Exception {
        try (Topics created = Topics.created(1, Topics.STOCK_LIMIT);
                PushGateway pushedTo = new PushGateway();
                Prometheus started = new Prometheus(pushedTo.address())) {
            topics = created;
            gateway = pushedTo;
            prometheus = started;
            String savepoint = faultsWhileItRuns();
            savepoint = faultsWhileItIsDown(savepoint);
            try (TestJob job = start(
                    savepoint,
                    "execution.checkpointing.timeout",
                    "10ms",
                    "execution.checkpointing.tolerable-failed-checkpoints",
                    "100000")) {
                sendSlowOnes(50_000);
                awaitAlso("CheckpointsFailing");
            }
            String nobodyThere = "--schema-registry=http://" + Ports.HOST + ":" + Ports.free();
            try (Topics others = Topics.created(1, Topics.STOCK_LIMIT);
                    TestJob job = new TestJob(gateway.flink, Map.of(), TestJob::operator, others.with(nobodyThere))) {
                others.send("k", "\0\0\0\0\1\2");
                awaitAlso("WaitingForRegistry");
            }
        }
        assertThat(expected)
                .hasSize(Project.tree(Project.read("deploy/alerts.yaml"))
                        .findValues("alert")
                        .size());
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void aJobThatIsCutOffOrLoopsOnAMissingTopicPagesBesideAHealthyOne() throws Exception {
        try (Topics healthy = Topics.created(1, Topics.STOCK_LIMIT);
                Topics missing = Topics.named();
                PushGateway pushedTo = new PushGateway();
                Prometheus started = new Prometheus(pushedTo.address());
                TestJob well = narrowJob(pushedTo, healthy.with());
                TestJob looping = narrowJob(pushedTo, missing.with("--skip-checks"))) {
            awaitSilent(started, missing.group);
            looping.close();
            LocalKafka kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
            try (Topics lost = new Topics("cutoff", Map.of("bootstrap.servers", kafka.address()))) {
                lost.create(1, Topics.STOCK_LIMIT, lost.cases, lost.results, lost.deadLetters);
                try (TestJob cutOff = narrowJob(pushedTo, lost.with())) {
                    lost.awaitGroupOffsets();
                    await().atMost(Topics.PATIENCE)
                            .until(() -> !started.query("escape:job:committing{group='cutoff'}")
                                    .isEmpty());
                    kafka.close();
                    awaitSilent(started, missing.group, lost.group);
                }
            }
        }
    }

    private static TestJob narrowJob(PushGateway gateway, String... arguments) throws Exception {
        Map<String, String> config = new HashMap<>(TestJob.RESTARTING);
        config.put("parallelism.default", "1");
        return new TestJob(gateway.flink, config, TestJob::operator, arguments);
    }

    private static void awaitSilent(Prometheus prometheus, String... groups) {
        await().atMost(Topics.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(
                                prometheus.query(
                                        "ALERTS{alertname='EscapeNotCommitting', alertstate='firing', severity='critical', group!=''}"))
                        .map(alert -> alert.at("/metric/group").asText())
                        .containsExactlyInAnyOrder(groups));
    }

    private String faultsWhileItRuns() throws Exception {
        TestJob job = start(null);
        try (KafkaProducer<byte[], byte[]> hung =
                topics.producer(Map.of("transactional.id", "hung", "transaction.timeout.ms", 600_000))) {
            topics.sendGaining(1, 100);
            await().atMost(Topics.PATIENCE)
                    .during(Duration.ofSeconds(25))
                    .ignoreExceptions()
                    .until(() -> prometheus.fired().isEmpty());

            topics.send("k", "{");
            awaitAlso("DeadLetters");
            topics.send("k", "fault");
            awaitAlso("InternalError");

            hung.initTransactions();
            hung.beginTransaction();
            hung.send(topics.record("k", Cases.gaining(1))).get();
            awaitAlso("Blocked");
            hung.abortTransaction();
        }
        topics.send("k", "{");
        sendSlowOnes(220_000);
        awaitAlso("FallingBehind");
        List<JsonNode> queries =
                Project.tree(Project.read("deploy/dashboard.json")).findValues("expr");
        assertThat(queries).isNotEmpty();
        for (JsonNode query : queries) {
            assertThat(prometheus.query(query.asText())).as(query.asText()).isNotEmpty();
        }
        topics.awaitGroupAt(220_105);
        return job.stopWithSavepoint();
    }

    private String faultsWhileItIsDown(String stopped) throws Exception {
        topics.sendGaining(1, 12);
        topics.removeBefore(topics.cases, 0, 220_105 + 4);
        TestJob job = start(stopped);
        awaitAlso("RecordsLost");

        job = start(withALostTransaction(job, "NotCommitting"));
        awaitAlso("OutputsMended");

        String savepoint = withALostTransaction(job);
        topics.removeBefore(topics.results, 0, -1);
        job = start(savepoint);
        awaitAlso("OutputsInDoubt");

        savepoint = job.stopWithSavepoint();
        topics.recreate(topics.cases, 1);
        job = start(savepoint);
        awaitAlso("TopicRemade");

        job.stopWithSavepoint();
        topics.admin
                .alterConsumerGroupOffsets(
                        topics.group, Map.of(new TopicPartition(topics.cases, 0), new OffsetAndMetadata(9)))
                .all()
                .get(); // Past the end, where a log that lost its last records leaves the group.
        job = start(null);
        awaitAlso("PartitionTruncated");
        return job.stopWithSavepoint();
    }

    /** Goes on with no checkpoints until these alerts fire, and leaves a savepoint whose transaction is aborted. */
    private String withALostTransaction(TestJob running, String... alerts) throws Exception {
        TestJob job = start(
                running.stopWithSavepoint(),
                "execution.checkpointing.interval",
                "5min",
                "execution.checkpointing.min-pause",
                "5min");
        long written = topics.written();
        topics.sendGaining(1, 10);
        topics.awaitWritten(written + 10);
        awaitAlso(alerts);
        String savepoint = job.savepoint();
        job.cancel();
        topics.abortTransactions();
        return savepoint;
    }

    private void sendSlowOnes(int count) {
        IntStream.range(0, count)
                .forEach(i -> topics.sendLater(topics.record("k", Cases.gaining(1) + " ".repeat(100) + "# slow")));
    }

    private TestJob start(String savepoint, String... settings) throws Exception {
        Map<String, String> config = new HashMap<>(savepoint == null ? Map.of() : TestJob.from(savepoint));
        for (int i = 0; i < settings.length; i += 2) {
            config.put(settings[i], settings[i + 1]);
        }
        return new TestJob(gateway.flink, config, Ailing::new, topics.with());
    }

    private void awaitAlso(String... alerts) {
        Stream.of(alerts).forEach(alert -> expected.add("Escape" + alert));
        await().atMost(Topics.PATIENCE)
                .untilAsserted(() -> assertThat(prometheus.fired()).containsExactlyInAnyOrderElementsOf(expected));
    }
}
