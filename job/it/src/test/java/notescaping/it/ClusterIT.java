package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import notescaping.it.rig.Brokers;
import notescaping.it.rig.Child;
import notescaping.it.rig.FlinkCluster;
import notescaping.it.rig.Ordeal;
import notescaping.it.rig.SecuredKafka;
import notescaping.it.rig.Traffic;
import notescaping.testing.Cases;
import notescaping.testing.Project;
import notescaping.testing.Topics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ClusterIT {
    private static FlinkCluster flink;

    @BeforeAll
    static void startCluster() throws IOException {
        flink = new FlinkCluster(false);
    }

    @AfterAll
    static void stopCluster() {
        flink.close();
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyRecordHasOneOutcomeThroughEachKindOfFault() throws Exception {
        try (Brokers brokers = new Brokers();
                Ordeal ordeal = new Ordeal(flink, brokers, 1);
                Traffic traffic = new Traffic(ordeal.topics(), 1, 300)) {
            // Killing the JobManager needs high availability, which only the soak has.
            for (Ordeal.Fault fault : EnumSet.complementOf(EnumSet.of(Ordeal.Fault.KILL_JOB_MANAGER))) {
                ordeal.survive(fault);
            }

            assertThat(traffic.finishAndCheck()).isGreaterThan(1000);
            assertThat(ordeal.audit()).startsWith("%d records: %1$d answered once".formatted(traffic.sent()));
        }
    }

    @Test
    void theJobAndTheCommandsWorkOverSaslAndTlsAndShowNoSecret(@TempDir Path temporary) throws Exception {
        try (SecuredKafka kafka = new SecuredKafka();
                Topics topics = kafka.topics()) {
            String config = kafka.configFile().toString();
            String login = "sasl.jaas.config=" + SecuredKafka.login("job", SecuredKafka.PASSWORD);
            Function<String, String[]> secured = arguments -> topics.with(
                    Stream.concat(Stream.of(arguments.split(" ")), Stream.of("--kafka-config", config, "-X", login))
                            .toArray(String[]::new));
            // With no checkpoint folder, as a cluster comes; the upload is larger than such a checkpoint may be.
            String job = flink.run(List.of(), secured.apply("--max-size 200000"));
            Path large = Files.writeString(temporary.resolve("large.txt"), Cases.longestWalk(200_000));
            topics.send("k", "1 x" + "y".repeat(1_040_000));

            assertThat(Child.escape(temporary, secured.apply("publish --wait " + large))
                            .succeed())
                    .isEqualTo("39999799999800001\n");
            assertThat(Child.escape(temporary, secured.apply("dead-letters list --format json"))
                            .succeed())
                    .contains("\"truncated\":true");
            assertThat(Child.escape(temporary, secured.apply("audit")).succeed())
                    .contains(" 0 missing");
            try (Child refused = Child.escape(
                    temporary,
                    topics.with("results", "--kafka-config", config, "-X", login.replace("job-", "wrong-")))) {
                assertThat(refused.awaitExit()).isEqualTo(2);
                assertThat(refused.err()).contains("check the credentials").doesNotContain("s3cret");
            }
            for (String page : List.of(
                    "",
                    "/config",
                    "/plan",
                    "/exceptions",
                    "/jobmanager/config",
                    "/jobmanager/environment",
                    "/checkpoints/config")) {
                assertThat(flink.page("/jobs/" + job + page)).doesNotContain("s3cret");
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

    @Test
    void aMistakeReachesWhoeverSubmits() throws Exception {
        try (Child client = flink.flink(List.of("run", Project.JOB_JAR.toString(), "--bootstrap-server", "x"))) {
            assertThat(client.awaitExit()).isNotZero();
            assertThat(client.err()).contains("unknown option --bootstrap-server; did you mean --bootstrap-servers");
        }
    }
}
