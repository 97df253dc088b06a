package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.Certificates;
import notescaping.it.rig.ChildProcess;
import notescaping.it.rig.FlinkCluster;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** What "escape submit" keeps, checks and can reach, on clusters of separate processes. */
@Tag("faults")
@Isolated
class SubmitUpgradeIT {
    private static LocalKafka kafka;

    private final String savepoints = " --savepoint-dir " + Project.scratch("savepoints");

    @BeforeAll
    static void startKafka() throws IOException {
        System.setProperty("escape.job.jar", Project.JOB_JAR.toString());
        kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
    }

    @AfterAll
    static void stopKafka() {
        kafka.close();
    }

    private static Topics topics(String group) {
        Topics topics = new Topics(group, Map.of("bootstrap.servers", kafka.address()));
        return topics.create(2, Topics.STOCK_LIMIT, topics.cases, topics.results, topics.deadLetters);
    }

    private static CommandResult escape(FlinkCluster flink, Topics topics, String arguments) {
        return CommandResult.command(topics.with((arguments + " --flink 127.0.0.1:" + flink.rest.port()).split(" ")));
    }

    private static String idIn(CommandResult submit) {
        return submit.lines(0).get(0).split("\t")[0];
    }

    @Test
    void anUpgradeChecksFirstKeepsTheOptionsAndPrintsTheWayBack(@TempDir Path folder) throws Exception {
        try (FlinkCluster flink = new FlinkCluster();
                Topics topics = topics("kept")) {
            String old = flink.run(
                    List.of(
                            "-p",
                            "2",
                            "-Dexecution.checkpointing.interval=700ms",
                            "-Dstate.checkpoints.num-retained=3"),
                    topics.with("--max-size", "3", "-Xlinger.ms=7", "-Xssl.key.password=s3cret"));
            topics.awaitGroupOffsets();
            assertThat(flink.rest.page("/jobs/" + old + "/config"))
                    .contains("escape.max-size")
                    .doesNotContain("s3cret");

            assertRefusedBeforeTheStop(flink, topics, folder);
            CommandResult upgraded = CommandResult.command(
                    "submit",
                    "--upgrade",
                    "--part-timeout=1h",
                    "-Xssl.key.password=",
                    "--group-id=kept",
                    "--flink=127.0.0.1:" + flink.rest.port(),
                    "--bootstrap-servers=" + kafka.address().replace("127.0.0.1", "localhost"),
                    "--savepoint-dir=" + folder);
            assertThat(upgraded.err())
                    .contains("Stopped the job " + old, "Changes --part-timeout: (default) -> 1h")
                    .doesNotContain("--max-size");
            String job = "/jobs/" + idIn(upgraded);
            assertThat(flink.rest
                            .get(job + "/config")
                            .at("/execution-config/job-parallelism")
                            .asInt())
                    .isEqualTo(2);
            assertThat(flink.rest
                            .get(job + "/checkpoints/config")
                            .get("interval")
                            .asInt())
                    .isEqualTo(700);
            String tooLarge = topics.send("k", "4 2 1\n1 1 1 1\n1 1 4 2 9") + " OUT_OF_RANGE";
            assertThat(topics.awaitOutcomes(1)).containsExactly(tooLarge);

            failAnUpgradeAndGoBack(flink, topics, folder);
            String next = topics.send("k", Cases.gaining(4)) + " -4";
            assertThat(topics.awaitOutcomes(2)).containsExactlyInAnyOrder(tooLarge, next);
        }
    }

    private void failAnUpgradeAndGoBack(FlinkCluster flink, Topics topics, Path folder) throws Exception {
        CommandResult failed =
                escape(flink, topics, "submit --upgrade -Dexecution.checkpointing.dir=nowhere://bucket" + savepoints);
        assertThat(failed.lines(2)).isEmpty();
        String back = failed.err()
                .lines()
                .filter(line -> line.startsWith("  escape "))
                .findFirst()
                .orElseThrow();
        assertThat(back)
                .contains("--max-size=3", "--part-timeout=1h", "num-retained=3")
                .doesNotContain("nowhere");
        new ChildProcess(
                        folder,
                        Map.of(),
                        List.of("sh", "-c", back.replaceFirst("escape", "sh \"\\$0\""), Project.HOME + "/bin/escape"))
                .succeed();
    }

    private void assertRefusedBeforeTheStop(FlinkCluster flink, Topics topics, Path folder) {
        String upgrade = "submit --upgrade" + savepoints;
        assertThat(escape(flink, topics, upgrade).err()).contains("drop it with -X ssl.key.password=");
        upgrade += " -Xssl.key.password=";
        assertThat(escape(flink, topics, upgrade + " -p 5").err())
                .contains("only 4 slots")
                .hasLineCount(1);
        assertThat(escape(flink, topics, upgrade + " -Dstate.backend.type=rockdb")
                        .err())
                .contains("no state backend 'rockdb'")
                .hasLineCount(1);
        assertThat(escape(flink, topics, upgrade + " -Dpipeline.max-parallelism=120")
                        .err())
                .contains("has a max parallelism of 240")
                .hasLineCount(1);
        assertThat(escape(flink, topics, upgrade + " -Dpipeline.jars=file://" + folder + "/none.jar")
                        .err())
                .contains("can't read " + folder + "/none.jar")
                .hasLineCount(1);
    }

    @Test
    void aSavepointGoesFromOneFlinkToTheNextAndStatusIsRightBeforeTheFirstCheckpoint() throws Exception {
        try (Topics topics = topics("carried")) {
            String savepoint;
            try (FlinkCluster flink = new FlinkCluster()) {
                escape(flink, topics, "submit").lines(0);
                topics.sendPart("k", "1/3", "2 2 1\n");
                topics.awaitGroupAt(1);
                savepoint = escape(flink, topics, "stop" + savepoints).lines(0).get(0);
            }
            try (FlinkCluster flink =
                    new FlinkCluster(Path.of("target/kafka/flink-clients-2.3.0").toAbsolutePath())) {
                assertThat(flink.rest.get("/overview").get("flink-version").asText())
                        .isEqualTo("2.3.0");
                escape(flink, topics, "submit --from-savepoint " + savepoint).lines(0);
                topics.sendPart("k", "2/3", "1 1\n");
                escape(flink, topics, "submit --upgrade -p 2" + savepoints).lines(0);
                String last = topics.sendPart("k", "3/3", "1 1 2 2 9");
                assertThat(topics.awaitOutcomes(1)).containsExactly(last + " -9");
                savepoint = escape(flink, topics, "stop" + savepoints).lines(0).get(0);

                // At the same parallelism the job reads at once. At another, it first waits for a checkpoint.
                for (String parallelism : List.of("2", "1")) {
                    String job = flink.run(
                            List.of(
                                    "-p",
                                    parallelism,
                                    "--fromSavepoint",
                                    savepoint,
                                    "-Dexecution.checkpointing.interval=4min",
                                    "-Dexecution.checkpointing.min-pause=4min"),
                            topics.with());
                    await().atMost(Topics.PATIENCE)
                            .untilAsserted(() -> assertThat(escape(flink, topics, "status --stuck-after 1ms")
                                            .lines(0))
                                    .anyMatch(line -> line.matches("job +alive.*" + job))
                                    .anyMatch(line -> line.contains("waiting for a checkpoint")));
                    flink.rest.cancel(job);
                }
            }
        }
    }

    @Test
    void aStandbyIsReachedOverHttpsWithAClientCertificate(@TempDir Path conf) throws Exception {
        Certificates ours = new Certificates("ours");
        Certificates others = new Certificates("others");
        int port = Ports.free();
        Map<String, String> server = new HashMap<>(stores(ours.keyStore("flink"), ours.trustStore()));
        server.putAll(Map.of(
                "security.ssl.rest.enabled", "true", "rest.port", "" + port, "jobmanager.rpc.port", "" + Ports.free()));
        Path client = ours.keyStore("client");
        try (FlinkCluster flink = new FlinkCluster(true, Map.of(), Map.of());
                Topics topics = topics("secured")) {
            flink.startStandby(server);
            await().atMost(Topics.PATIENCE).until(() -> flink.logs().contains("listening at 127.0.0.1:" + port));
            String url = "--flink=https://127.0.0.1:" + port;

            assertThat(refusal(topics, url, Map.of())).contains("CN=flink, issued by CN=ours", "truststore");
            assertThat(refusal(topics, url, stores(client, others.trustStore())))
                    .contains("CN=flink, issued by CN=ours", "truststore");
            assertThat(refusal(topics, url, stores(others.keyStore("stranger"), ours.trustStore())))
                    .contains("client certificate");
            assertThat(refusal(topics, url.replace("https", "http"), Map.of())).contains("https://");
            assertThat(refusal(topics, "--flink=https://127.0.0.1:" + flink.rest.port(), Map.of()))
                    .contains("does not speak TLS");

            Files.write(
                    conf.resolve("config.yaml"),
                    stores(client, ours.trustStore()).entrySet().stream()
                            .map(each -> each.getKey() + ": " + each.getValue())
                            .toList());
            Map<String, String> variables = Map.of("FLINK_CONF_DIR", conf.toString());
            String job = ChildProcess.escape(variables, topics.with("submit", url))
                    .succeed()
                    .split("\t")[0];
            assertThat(ChildProcess.escape(variables, topics.with("status", url))
                            .succeed())
                    .contains(job + " is RUNNING", "All is well");
            ChildProcess.escape(variables, topics.with("submit", url, "--upgrade", "--savepoint-dir=" + conf))
                    .succeed();
            String sent = topics.send("k", Cases.gaining(4));
            assertThat(topics.awaitOutcomes(1)).containsExactly(sent + " -4");
        }
    }

    private static Map<String, String> stores(Path keys, Path trusted) {
        return Map.of(
                "security.ssl.rest.authentication-enabled",
                "true",
                "security.ssl.rest.keystore",
                keys.toString(),
                "security.ssl.rest.keystore-password",
                Certificates.PASSWORD,
                "security.ssl.rest.key-password",
                Certificates.PASSWORD,
                "security.ssl.rest.truststore",
                trusted.toString(),
                "security.ssl.rest.truststore-password",
                Certificates.PASSWORD);
    }

    private static String refusal(Topics topics, String url, Map<String, String> settings) {
        CommandResult refused = CommandResult.command(topics.with(Stream.concat(
                        Stream.of("submit", url), settings.entrySet().stream().map(each -> "-D" + each))
                .toArray(String[]::new)));
        assertThat(refused.lines(2)).isEmpty();
        assertThat(refused.err()).hasLineCount(1).doesNotContain(Certificates.PASSWORD);
        return refused.err();
    }
}
