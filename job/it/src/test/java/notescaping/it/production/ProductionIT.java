package notescaping.it.production;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.Brokers;
import notescaping.it.rig.ChildProcess;
import notescaping.it.rig.FaultInjector;
import notescaping.it.rig.FlinkRest;
import notescaping.it.rig.SecuredKafka;
import notescaping.it.rig.TrafficGenerator;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.parallel.Isolated;

/** deploy/kubernetes as it is shipped, on Flink's own scripts and its own integration with Kubernetes. */
@Tag("production")
@Isolated
@Timeout(value = 40, unit = TimeUnit.MINUTES)
class ProductionIT {
    private static final Duration CHECKPOINT_TIMEOUT = Duration.ofSeconds(20);

    /** Three times the leader's lease. */
    private static final Duration OUTAGE = Duration.ofSeconds(45);

    private PauseMeter pauses;
    private PrintWriter report;

    private static Deployment onS3(S3Server s3, String kafka) throws Exception {
        Deployment flink = new Deployment(
                "s3",
                "s3.endpoint: '%s', s3.path.style.access: 'true', execution.checkpointing.timeout: %ds"
                        .formatted(s3.endpoint(), CHECKPOINT_TIMEOUT.toSeconds()));
        flink.setSecret("escape-s3", Map.of("AWS_ACCESS_KEY_ID", S3Server.USER, "AWS_SECRET_ACCESS_KEY", S3Server.KEY));
        flink.setSecret("escape-kafka", Map.of("client.properties", "bootstrap.servers=" + kafka));
        return flink;
    }

    @Test
    void everyRecordHasOneOutcomeThroughFailoversOutagesAndUpgrades() throws Throwable {
        try (Brokers brokers = new Brokers();
                S3Server s3 = new S3Server();
                Deployment flink = onS3(s3, brokers.address());
                Topics topics = new Topics("escape", Map.of("bootstrap.servers", brokers.address()));
                PrintWriter file = new PrintWriter(Files.newBufferedWriter(Path.of("target/production.txt")), true)) {
            report = file;
            s3.createBucket("escape");
            brokers.awaitHealthy(topics.admin);
            CommandResult.command(topics.with("topics", "--partitions", "4")).lines(0);
            flink.start(Optional.empty());
            try (TrafficGenerator traffic = new TrafficGenerator(topics, 1, 1000);
                    PauseMeter meter = new PauseMeter(topics)) {
                pauses = meter;
                meter.awaitResults();
                survive("nothing", () -> assertHealthy(flink, topics));
                outages(flink, brokers, s3);
                upgrades(flink, topics);
                int outcomes = traffic.finishAndCheck();
                await().atMost(Topics.PATIENCE)
                        .untilAsserted(() -> traffic.assertAudited(
                                Project.tree(CommandResult.command(topics.with("audit", "--format", "json"))
                                        .lines(0)
                                        .get(0))));
                report.println(traffic.sent() + " records, " + outcomes + " outcomes, each once");
                assertHealthy(flink, topics);
                assertThat(flink.node
                                .logs()
                                .lines()
                                .filter(line -> line.matches(".*(is forbidden|Name collision.*enumerator).*")))
                        .isEmpty();
            }
        }
    }

    private void outages(Deployment flink, Brokers brokers, S3Server s3) throws Throwable {
        survive("the leader is killed", () -> flink.node.kill(flink.leader().host()));
        survive("the leader is killed while Kafka is away for 45 s", () -> {
            String leader = flink.leader().host();
            brokers.signalAll("STOP");
            flink.node.kill(leader);
            FaultInjector.letPass(OUTAGE);
            brokers.signalAll("CONT");
        });
        survive("S3 is away for 45 s", () -> pause(s3.process));
        survive("the API server is away for 45 s", () -> pause(flink.cluster.apiServer));
    }

    private static void pause(ChildProcess process) throws Exception {
        process.signal("STOP");
        FaultInjector.letPass(OUTAGE);
        process.signal("CONT");
    }

    private void upgrades(Deployment flink, Topics topics) throws Throwable {
        survive("an upgrade from a savepoint, to another parallelism", () -> {
            String savepoint = CommandResult.command(topics.with("stop", "--flink", flink.standby()))
                    .lines(0)
                    .get(0);
            assertThat(savepoint).startsWith("s3://escape/savepoints/");
            flink.upgrade(savepoint, 1);
        });
        assertThat(parallelisms(flink)).containsOnly(1);
        survive("a rescale in place, of the solvers alone", () -> {
            flink.rescale(List.of(1, 3));
            await().atMost(Duration.ofMinutes(3))
                    .until(() -> parallelisms(flink).equals(List.of(1, 3)));
        });
        survive("an upgrade from the last checkpoint", flink::upgradeFromLastCheckpoint);
        assertThat(flink.leader()
                        .get("/jobs/" + flink.job() + "/checkpoints")
                        .at("/latest/restored/external_path")
                        .asText())
                .startsWith("s3://escape/checkpoints/");
        assertThat(parallelisms(flink)).containsExactly(1, 3);
    }

    private static List<Integer> parallelisms(Deployment flink) throws IOException {
        return flink.leader()
                .get("/jobs/" + flink.job())
                .get("vertices")
                .valueStream()
                .map(vertex -> vertex.get("parallelism").asInt())
                .toList();
    }

    private void survive(String name, Executable fault) throws Throwable {
        fault.execute();
        report.printf(
                "%s: results paused for %.1f s%n", name, pauses.awaitResults().toMillis() / 1000.0);
    }

    private static void assertHealthy(Deployment flink, Topics topics) throws Exception {
        assertThat(CommandResult.command(topics.with("status", "--flink", flink.standby()))
                        .lines(0))
                .anyMatch(line -> line.contains(flink.job() + " is RUNNING"))
                .endsWith("All is well.");
        FlinkRest rest = flink.leader();
        String job = "/jobs/" + flink.job();
        assertThat(rest.get(job + "/checkpoints/config").get("state_backend").asText())
                .contains("RocksDB");
        // The names by which the operator's autoscaler finds the lag, the rates and the number of partitions.
        String metrics = job + "/vertices/" + rest.get(job).at("/vertices/0/id").asText() + "/subtasks/metrics";
        await().atMost(Topics.PATIENCE)
                .untilAsserted(() -> assertThat(rest.get(metrics).findValuesAsText("id"))
                        .anyMatch(id -> id.endsWith(".pendingRecords"))
                        .anyMatch(id -> id.matches("Source__.*\\.numRecordsIn"))
                        .anyMatch(id -> id.matches("Source__.*\\.numRecordsOut"))
                        .filteredOn(id ->
                                id.matches(".*\\.KafkaSourceReader\\.topic\\..+\\.partition\\.\\d+\\.currentOffset"))
                        .hasSize(4));
    }

    @Test
    void aRotatedPasswordIsReadByTheRecoveredJobAndIsNeverStored() throws Exception {
        try (SecuredKafka kafka = new SecuredKafka();
                Topics topics = kafka.topics();
                Deployment flink = new Deployment("base", "")) {
            String file = Files.readString(kafka.configFile()) + "\nbootstrap.servers="
                    + topics.client().get("bootstrap.servers") + "\nsasl.jaas.config=";
            flink.setSecret(
                    "escape-kafka",
                    Map.of("client.properties", file + SecuredKafka.login("job", SecuredKafka.PASSWORD)));
            flink.start(Optional.empty());
            topics.sendPart("k", "1/2", "2 2 1\n1 1\n");
            await().atMost(Duration.ofMinutes(3))
                    .until(() -> !topics.groupOffsets().isEmpty());
            topics.awaitGroupAt(1);

            flink.setSecret("escape-kafka", Map.of("client.properties", file + SecuredKafka.login("admin", "admin")));
            topics.admin.deleteAcls(List.of(AclBindingFilter.ANY)).all().get();
            flink.cluster.kubectl("delete", "pods", "--all");
            String last = topics.sendPart("k", "2/2", "1 1 2 2 9");

            awaitLog(flink, "Restoring job");
            assertThat(topics.awaitOutcomes(1)).containsExactly(last + " -9");
            assertThat(flink.node.logs()).contains("Recovered StreamGraph").doesNotContain("s3cret");
            assertThat(new ChildProcess(flink.node.volume, Map.of(), List.of("grep", "-rl", "sasl.jaas.config", "ha"))
                            .succeed())
                    .contains("submittedExecutionPlan");
            assertThat(new ChildProcess(flink.node.volume, Map.of(), List.of("grep", "-r", "s3cret", ".")).awaitExit())
                    .isOne();
        }
    }

    @Test
    void aMissingBucketAndANarrowRoleAreNamedAndLoseNothing() throws Exception {
        try (LocalKafka kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
                Topics topics = new Topics("escape", Map.of("bootstrap.servers", kafka.address()));
                S3Server s3 = new S3Server();
                Deployment flink = onS3(s3, kafka.address())) {
            topics.create(1, Topics.STOCK_LIMIT, topics.cases, topics.results, topics.deadLetters);
            List<String> due = topics.sendEachKind(5);
            s3.createBucket("another");
            flink.cluster.kubectl("patch", "role", "escape", "--type=json", "--patch=[{op: remove, path: /rules/1}]");
            flink.start(Optional.empty());

            awaitLog(flink, "NoSuchBucket");
            s3.createBucket("escape");
            awaitLog(flink, "cannot list resource \"pods\"");
            flink.cluster.kubectl("apply", "-f", Project.ROOT + "/deploy/kubernetes/base/access.yaml");

            flink.leader().awaitCheckpoint(flink.job());
            assertThat(topics.awaitOutcomes(due.size())).containsExactlyInAnyOrderElementsOf(due);
        }
    }

    private static void awaitLog(Deployment flink, String text) {
        await(text)
                .atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> flink.node.logs().contains(text));
    }
}
