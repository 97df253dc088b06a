package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.Brokers;
import notescaping.it.rig.ChildProcess;
import notescaping.it.rig.CustomLoginModule;
import notescaping.it.rig.FaultInjector;
import notescaping.it.rig.FaultInjector.Fault;
import notescaping.it.rig.FlinkCluster;
import notescaping.it.rig.SecuredKafka;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class ClusterIT {
    private static FlinkCluster flink;

    @BeforeAll
    static void startCluster() throws IOException {
        flink = new FlinkCluster(false, Map.of(), Map.of("LOGIN", CustomLoginModule.CONFIG));
    }

    @AfterAll
    static void stopCluster() {
        flink.close();
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyRecordHasOneOutcomeThroughKillsARescaleAndAnOutage() throws Exception {
        survive(EnumSet.of(Fault.KILL_TASK_MANAGER, Fault.RESCALE_FROM_SAVEPOINT, Fault.KILL_LEADER, Fault.JOB_OUTAGE));
    }

    /** Killing the JobManager needs high availability, which only the soak has. RecoveryIT has the rest. */
    @Test
    @Tag("faults")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyRecordHasOneOutcomeThroughEachKindOfFault() throws Exception {
        EnumSet<Fault> kinds = EnumSet.range(Fault.KILL_TASK_MANAGER, Fault.ADD_PARTITIONS);
        kinds.remove(Fault.KILL_JOB_MANAGER);
        survive(kinds);
    }

    private static void survive(Set<Fault> kinds) throws Exception {
        try (Brokers brokers = new Brokers();
                FaultInjector faults = new FaultInjector(flink, brokers, 1, 300)) {
            for (Fault fault : kinds) {
                faults.survive(fault);
            }

            assertThat(faults.traffic.finishAndCheck()).isGreaterThan(1000);
            faults.assertAuditAgrees();
            assertThat(flink.mended()).as("outputs mended").isPositive();
        }
    }

    @Test
    @Tag("faults")
    void theJobAndTheCommandsWorkOverSaslAndTlsAndShowNoSecret(@TempDir Path temporary) throws Exception {
        try (SecuredKafka kafka = new SecuredKafka();
                Topics topics = kafka.topics()) {
            String config = kafka.configFile().toString();
            String login = "sasl.jaas.config=" + SecuredKafka.login("job", SecuredKafka.PASSWORD);
            Function<String, String[]> secured = arguments -> topics.with(
                    Stream.concat(Stream.of(arguments.split(" ")), Stream.of("--kafka-config", config, "-X", login))
                            .toArray(String[]::new));
            // With no checkpoint folder, which is Flink's default. The upload is larger than an in-memory checkpoint
            // may be.
            Path loginJar = CustomLoginModule.jarIn(temporary);
            List<String> provided = List.of(
                    "--kafka-config",
                    config,
                    "-Xconfig.providers=env",
                    "-Xconfig.providers.env.class=" + EnvVarConfigProvider.class.getName(),
                    "-Xsasl.jaas.config=${env:LOGIN}");
            String job = flink.run(
                    List.of("-C", loginJar.toUri().toString()),
                    topics.with(Stream.concat(provided.stream(), Stream.of("--max-size", "200000"))
                            .toArray(String[]::new)));
            Path large = Files.writeString(temporary.resolve("large.txt"), Cases.longestWalk(200_000));
            topics.send("k", "1 x" + "y".repeat(1_040_000));

            assertThat(ChildProcess.escape(temporary, secured.apply("publish --wait " + large))
                            .succeed())
                    .isEqualTo("39999799999800001\n");
            assertThat(ChildProcess.escape(temporary, secured.apply("dead-letters list --format json"))
                            .succeed())
                    .contains("\"truncated\":true");
            assertThat(ChildProcess.escape(temporary, secured.apply("audit")).succeed())
                    .contains(" 0 missing");
            assertOtherWaysToLogIn(topics, provided, loginJar);
            for (String page : List.of(
                    "",
                    "/config",
                    "/plan",
                    "/exceptions",
                    "/jobmanager/config",
                    "/jobmanager/environment",
                    "/checkpoints/config")) {
                assertThat(flink.rest.page("/jobs/" + job + page)).doesNotContain("s3cret");
            }
            flink.flink(List.of("cancel", job)).succeed();
            assertThat(flink.logs()
                            .lines()
                            .filter(line -> line.contains("s3cret") || line.contains("sasl.jaas.config = ["))
                            .distinct()
                            .map(String::strip))
                    .containsExactly("sasl.jaas.config = [hidden]");
        }
    }

    private static void assertOtherWaysToLogIn(Topics topics, List<String> provided, Path loginJar) throws Exception {
        String[] results = topics.with(
                Stream.concat(Stream.of("results"), provided.stream()).toArray(String[]::new));
        assertThat(ChildProcess.escape(
                                Map.of("LOGIN", CustomLoginModule.CONFIG, "ESCAPE_CLASSPATH", loginJar.toString()),
                                results)
                        .succeed())
                .contains("39999799999800001");
        for (Map.Entry<String, String> mistake : Map.of(
                        CustomLoginModule.CONFIG,
                        "ESCAPE_CLASSPATH",
                        "Module required password s3cret;",
                        "can't be parsed")
                .entrySet()) {
            try (ChildProcess refused = ChildProcess.escape(Map.of("LOGIN", mistake.getKey()), results)) {
                assertThat(refused.awaitExit()).isEqualTo(2);
                assertThat(refused.err()).contains(mistake.getValue()).doesNotContain("s3cret");
            }
        }

        Function<String, CommandResult> asLibrdkafka = password -> CommandResult.command(topics.with(
                "results", "--kafka-config", provided.get(1), "-Xsasl.username=job", "-Xsasl.password=" + password));
        assertThat(asLibrdkafka.apply(SecuredKafka.PASSWORD).lines(0)).hasSize(1);
        assertThat(asLibrdkafka.apply("wrong-s3cret").err())
                .contains("check the credentials")
                .doesNotContain("s3cret");
    }

    @Test
    @Tag("faults")
    void whereProgramsMayNotSetThingsTheJobRunsWithWhatItAsksFor() throws Exception {
        String strict = "-Dexecution.program-config.enabled=false";
        try (LocalKafka kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
                Topics topics = new Topics("strict", Map.of("bootstrap.servers", kafka.address()));
                ChildProcess client = flink.flink(List.of("run", strict, Project.JOB_JAR.toString()))) {
            topics.create(1, Topics.STOCK_LIMIT, topics.cases).send("k", Cases.gaining(4));
            assertThat(client.awaitExit()).isNotZero();
            Stream<String> asked = Pattern.compile("'(-D[^']+)'")
                    .matcher(client.err())
                    .results()
                    .map(found -> found.group(1));

            flink.run(Stream.concat(Stream.of(strict), asked).toList(), topics.with("--bounded"));
            assertThat(topics.awaitOutcomes(1)).containsExactly("0@0 -4");
            topics.awaitGroupAt(1);
        }
    }
}
