package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import notescaping.it.embedded.Registry;
import notescaping.it.embedded.RegistryProxy;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.it.rig.CustomLoginModule;
import notescaping.it.rig.FlinkCluster;
import notescaping.it.rig.SecuredKafka;
import notescaping.local.LocalFlink;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.AvroValues;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** "escape submit" and "escape stop", against a cluster of separate processes that has none of our classes. */
@Isolated
class SubmitIT {
    private static FlinkCluster flink;
    private static LocalKafka kafka;
    private static String url;

    private final Path savepoints = Project.scratch("savepoints");

    @BeforeAll
    static void startClusters() throws IOException {
        System.setProperty("escape.job.jar", Project.JOB_JAR.toString());
        kafka = LocalKafka.start(Project.scratch("kafka"), Ports.free(), Map.of());
        flink = new FlinkCluster();
        url = "http://127.0.0.1:" + flink.rest.port();
    }

    @AfterAll
    static void stopClusters() {
        flink.close();
        kafka.close();
    }

    private static Topics topics(String group) {
        Topics topics = new Topics(group, Map.of("bootstrap.servers", kafka.address()));
        return topics.create(1, Topics.STOCK_LIMIT, topics.cases, topics.results, topics.deadLetters);
    }

    private static CommandResult escape(Topics topics, String arguments) {
        return CommandResult.withVariables(Map.of("ESCAPE_FLINK", url), topics.with(arguments.split(" ")));
    }

    private static String idIn(CommandResult submit) {
        return submit.lines(0).get(0).split("\t")[0];
    }

    private static void assertFails(CommandResult submit, String cause) {
        assertThat(submit.lines(2)).isEmpty();
        assertThat(submit.err()).contains(cause).hasLineCount(2);
    }

    private static String stateOf(String job) throws IOException {
        return flink.rest.get("/jobs/" + job + "/status").get("status").asText();
    }

    @Test
    @Tag("faults")
    void aNewGroupIsToldWhichTransactionItWaitsForAndTheAdviceEndsIt(@TempDir Path folder) throws Exception {
        try (Topics topics = topics("regrouped")) {
            List<String> due = topics.sendGaining(1, 3);
            try (TestJob old = TestJob.withoutCheckpoints(topics, null)) {
                topics.awaitWritten(3);
                old.savepoint();
                old.cancel();
            }
            String[] submit = Stream.of(topics.with("submit", "--flink", url))
                    .map(word -> word.equals(topics.group) ? "next" : word)
                    .toArray(String[]::new);

            try (ChildProcess waiting = ChildProcess.escape(folder, submit)) {
                await().atMost(Topics.PATIENCE).until(() -> waiting.err().contains("forceTerminateTransaction"));
                assertThat(waiting.err()).contains("waits for the transaction regrouped:outcomes");
                for (String open : topics.openTransactions()) {
                    new ChildProcess(
                                    folder,
                                    Map.of(),
                                    List.of(
                                            System.getProperty("java.home") + "/bin/java",
                                            "-cp",
                                            System.getProperty("java.class.path"),
                                            "org.apache.kafka.tools.TransactionsCommand",
                                            "--bootstrap-server",
                                            kafka.address(),
                                            "forceTerminateTransaction",
                                            "--transactionalId",
                                            open))
                            .succeed();
                }

                String job = waiting.succeed().split("\t")[0];
                assertThat(topics.awaitOutcomes(3)).containsExactlyInAnyOrderElementsOf(due);
                flink.rest.cancel(job);
            }
        }
    }

    @Test
    @Tag("faults")
    void aJobThatWaitsForTheRegistryIsStoppedAtItsLastCheckpoint() throws Exception {
        try (Topics topics = topics("waiting");
                Registry registry = new Registry();
                RegistryProxy proxy = new RegistryProxy(registry)) {
            int id = registry.register("AVRO", AvroValues.AVRO);
            String submit = "submit --schema-registry " + proxy.url + " -Dexecution.checkpointing.dir=file://"
                    + Project.scratch("checkpoints");
            String job = idIn(escape(topics, submit));
            topics.sendPart("k", "1/2", "2 2 1\n1 1\n");
            topics.awaitGroupAt(1);
            proxy.become(RegistryProxy.Mood.UNAVAILABLE);
            topics.send(new ProducerRecord<>(topics.cases, AvroValues.gaining(id, 2)));
            await().atMost(Topics.PATIENCE)
                    .until(() -> escape(topics, "status").out().contains("schema registry"));

            CommandResult stop = escape(topics, "stop --savepoint-dir " + savepoints);

            assertThat(stop.err()).contains("waiting for the schema registry");
            assertThat(stateOf(job)).isEqualTo("CANCELED");
            proxy.become(RegistryProxy.Mood.WELL);
            String next = idIn(
                    escape(topics, submit + " --from-savepoint " + stop.lines(0).get(0)));
            topics.sendPart("k", "2/2", "1 1 2 2 3");
            assertThat(topics.awaitOutcomes(2)).containsExactlyInAnyOrder("0@1 -2", "0@2 -3");
            flink.rest.cancel(next);
        }
    }

    @Test
    void anUploadStaysOpenThroughAnUpgradeThatFailsAndTheCommandThatGoesOn(@TempDir Path folder) throws Exception {
        try (Topics topics = topics("upgraded")) {
            String first = idIn(escape(topics, "submit"));
            assertThat(escape(topics, "status").lines(0).get(0)).contains("alive", first);
            topics.sendPart("k", "1/2", "2 2 1\n1 1\n");
            topics.awaitGroupAt(1);

            assertThat(escape(topics, "submit").err())
                    .contains(first + " is already running", "--upgrade")
                    .hasLineCount(1);
            String upgrade = "submit -p 2 --upgrade --savepoint-dir " + savepoints;
            assertThat(escape(topics, upgrade + " -X acks=1").err()).contains("acks=all");
            assertThat(escape(topics, upgrade.replace("-p 2", "-p 300")).err())
                    .contains("the job's max parallelism is 240");
            String[] moved = Stream.of(topics.with((upgrade + " --flink " + url).split(" ")))
                    .map(word -> word.equals(topics.results) ? "elsewhere" : word)
                    .toArray(String[]::new);
            assertThat(CommandResult.command(moved).err()).contains("runs with --results-topic " + topics.results);
            assertThat(escape(topics, upgrade + " --delivery at-least-once").err())
                    .contains("runs with --delivery exactly-once");
            assertThat(stateOf(first)).isEqualTo("RUNNING");

            Path inTheWay = Files.createFile(folder.resolve("my checkpoints"));
            CommandResult failed = CommandResult.command(topics.with(Stream.concat(
                            Stream.of(upgrade.split(" ")),
                            Stream.of("--flink", url, "-Dexecution.checkpointing.dir=file://" + inTheWay))
                    .toArray(String[]::new)));
            assertThat(failed.lines(2)).isEmpty();
            assertThat(failed.err()).contains("failed: FileAlreadyExistsException: " + inTheWay);
            assertThat(stateOf(first)).isEqualTo("FINISHED");

            Files.delete(inTheWay);
            String resume = failed.err().strip().replaceAll("(?s).*\n  escape ", "sh \"\\$0\" ");
            String[] printed = new ChildProcess(
                            folder, Map.of(), List.of("sh", "-c", resume, Project.HOME + "/bin/escape"))
                    .succeed()
                    .strip()
                    .split("\t");
            assertThat(printed[1]).isEqualTo(url + "/#/job/running/" + printed[0] + "/overview");
            assertThat(flink.rest
                            .get("/jobs/" + printed[0] + "/config")
                            .at("/execution-config/job-parallelism")
                            .asInt())
                    .isEqualTo(2);
            String last = topics.sendPart("k", "2/2", "1 1 2 2 9");
            assertThat(topics.awaitOutcomes(1)).containsExactly(last + " -9");

            String savepoint = escape(topics, "stop --savepoint-dir " + savepoints)
                    .lines(0)
                    .get(0);
            assertThat(Path.of(savepoint.replace("file:", ""), "_metadata")).exists();
            assertThat(stateOf(printed[0])).isEqualTo("FINISHED");
            assertThat(escape(topics, "stop").err()).contains("no job is running in the group 'upgraded'");
        }
    }

    @Test
    @Tag("faults")
    void aJobOfFlinkRunIsFoundByItsGroupAndUpgradedBesideAnotherGroupsJob() throws Exception {
        try (Topics topics = topics("inherited");
                Topics others = topics("neighbour")) {
            String neighbour = idIn(escape(others, "submit"));
            // With no labels, as the job of an earlier release has none.
            String old = flink.run(
                    List.of(
                            "-Dexecution.program-config.enabled=false",
                            "-Dexecution.checkpointing.interval=1 s",
                            "-Dpipeline.max-parallelism=240"),
                    topics.with());
            topics.sendPart("k", "1/2", "2 2 1\n1 1\n");
            topics.awaitGroupAt(1);

            assertThat(escape(topics, "submit").err()).contains(old + " is already running");
            assertThat(escape(topics, "submit --upgrade").err()).contains("name one with --savepoint-dir");
            assertThat(escape(topics, "stop --savepoint-dir nowhere://bucket").err())
                    .contains("did not stop", "nowhere");
            assertThat(stateOf(old)).isEqualTo("RUNNING");
            String upgraded = idIn(escape(topics, "submit --upgrade --savepoint-dir " + savepoints));

            String last = topics.sendPart("k", "2/2", "1 1 2 2 9");
            assertThat(topics.awaitOutcomes(1)).containsExactly(last + " -9");
            assertThat(List.of(stateOf(old), stateOf(upgraded), stateOf(neighbour)))
                    .containsExactly("FINISHED", "RUNNING", "RUNNING");
            escape(topics, "stop --savepoint-dir " + savepoints).lines(0);
            escape(others, "stop -Dexecution.checkpointing.savepoint-dir=" + savepoints)
                    .lines(0);
        }
    }

    @Test
    @Tag("faults")
    void ofTwoJobsThatAreSubmittedAtOnceByDifferentAddressesOneRuns() throws Exception {
        try (Topics topics = topics("twice")) {
            String[] byName = Stream.of(topics.with("submit", "--flink", url))
                    .map(word -> word.replace(kafka.address(), kafka.address().replace("127.0.0.1", "localhost")))
                    .toArray(String[]::new);
            CompletableFuture<CommandResult> other = CompletableFuture.supplyAsync(() -> CommandResult.command(byName));
            List<CommandResult> both = List.of(escape(topics, "submit"), other.get());

            assertThat(both)
                    .filteredOn(ran -> ran.out().isEmpty())
                    .singleElement()
                    .satisfies(refused ->
                            assertThat(refused.err()).containsAnyOf("of the same group", "is already running"));
            escape(topics, "stop --savepoint-dir " + savepoints).lines(0);
        }
    }

    @Test
    @Tag("faults")
    void aJobThatKeepsFailingIsARivalAndItsUpgradeSaysWhatToDo() throws Exception {
        try (Topics topics = topics("looping")) {
            topics.set(topics.results, "cleanup.policy", "compact");
            String job = flink.run(List.of(), topics.with("--skip-checks"));
            await().until(() -> stateOf(job).equals("RESTARTING"));

            assertThat(escape(topics, "submit").err()).contains(job + " is already running");
            assertThat(escape(topics, "submit --skip-checks --upgrade --savepoint-dir " + savepoints)
                            .err())
                    .contains("did not stop", "is compacted", "cancel it in the web UI");
            flink.flink(List.of("cancel", job)).succeed();
        }
    }

    @Test
    @Tag("faults")
    void aRivalOnAnotherClusterIsRefusedUntilItHasStopped() throws Exception {
        try (Topics topics = topics("moved");
                LocalFlink other = LocalFlink.start(LocalFlink.config(Project.scratch("flink"), 0))) {
            try (TestJob rival =
                    new TestJob(other, Map.of("parallelism.default", "1"), TestJob::operator, topics.with())) {
                topics.awaitGroupOffsets();
                assertThat(escape(topics, "submit").err()).contains("on another Flink cluster");
            }

            assertThat(stateOf(idIn(escape(topics, "submit")))).isEqualTo("RUNNING");
            escape(topics, "stop --savepoint-dir " + savepoints).lines(0);
        }
    }

    @Test
    @Tag("faults")
    void aBoundedJobIsWaitedForToItsEnd() throws Exception {
        try (Topics topics = topics("batch")) {
            List<String> due = topics.sendGaining(1, 100);

            String job = idIn(escape(topics, "submit --bounded"));

            assertThat(topics.outcomes()).containsExactlyInAnyOrderElementsOf(due);
            assertThat(stateOf(job)).isEqualTo("FINISHED");
        }
    }

    @Test
    @Tag("faults")
    void aBoundedJobThatIsStoppedBeforeItsEndIsNoSuccess() throws Exception {
        try (Topics topics = topics("stopped")) {
            topics.sendGaining(1, 3);
            // The broker delays each fetch until it has enough bytes, so the run never reaches its end.
            String slow = " -Xfetch.min.bytes=1000000 -Xfetch.max.wait.ms=200000 -Xrequest.timeout.ms=210000";
            CompletableFuture<CommandResult> submit =
                    CompletableFuture.supplyAsync(() -> escape(topics, "submit --bounded" + slow));
            topics.awaitGroupOffsets();

            String savepoint = escape(topics, "stop --savepoint-dir " + savepoints)
                    .lines(0)
                    .get(0);

            assertThat(submit.get().lines(2)).isEmpty();
            assertThat(submit.get().err()).contains("stopped by someone else", "--from-savepoint " + savepoint);
        }
    }

    @Test
    @Tag("faults")
    void aJobThatCannotStartGivesItsCauseAndIsNotLeftRestarting() throws Exception {
        try (Topics topics = topics("failing")) {
            assertFails(
                    escape(topics, "submit --from-savepoint " + savepoints + "/none"),
                    "Cannot find checkpoint or savepoint");
            assertFails(escape(topics, "submit -p 64 --timeout 2s"), "enough free slots");
            topics.set(topics.results, "cleanup.policy", "compact");
            assertFails(
                    escape(topics, "submit --skip-checks"),
                    "was cancelled, as it failed: the topic 'failing-results' is compacted");

            await().until(() -> flink.rest.get("/overview").get("jobs-running").asInt() == 0);
        }
    }

    @Test
    @Tag("faults")
    void aSecuredJobBringsItsLoginModuleAndShowsNoSecret(@TempDir Path temporary) throws Exception {
        try (SecuredKafka secured = new SecuredKafka();
                Topics topics = secured.topics()) {
            Path config = secured.configFile();
            Files.writeString(config, Files.readString(config) + "\nsasl.jaas.config=" + CustomLoginModule.CONFIG);
            Path login = CustomLoginModule.jarIn(temporary);
            Map<String, String> variables = Map.of(
                    "ESCAPE_FLINK",
                    url,
                    "ESCAPE_KAFKA_CONFIG",
                    config.toString(),
                    "ESCAPE_CLASSPATH",
                    login.toString(),
                    "ESCAPE_LOG",
                    "debug");

            ChildProcess submit =
                    ChildProcess.escape(variables, topics.with("submit", "-Dpipeline.jars=" + login.toUri()));
            String job = submit.succeed().split("\t")[0];

            String sent = topics.send("k", Cases.gaining(4));
            assertThat(topics.awaitOutcomes(1)).containsExactly(sent + " -4");
            assertThat(ChildProcess.escape(variables, topics.with("status")).succeed())
                    .contains(job, "All is well");
            for (String page :
                    List.of("", "/config", "/plan", "/exceptions", "/jobmanager/config", "/checkpoints/config")) {
                assertThat(flink.rest.page("/jobs/" + job + page)).doesNotContain("s3cret");
            }
            ChildProcess.escape(variables, topics.with("stop", "--savepoint-dir", savepoints.toString()))
                    .succeed();
            assertThat(flink.logs()).contains("sasl.jaas.config = [hidden]");
            assertThat((submit.err() + flink.logs()).lines().filter(line -> line.contains("s3cret")))
                    .isEmpty();
        }
    }

    @Test
    void aClusterOutOfReachIsOneLine() {
        CommandResult ran = CommandResult.command(
                "stop", "--flink", "127.0.0.1:" + Ports.free(), "-b", kafka.address(), "-Drest.retry.max-attempts=0");

        assertThat(ran.lines(2)).isEmpty();
        assertThat(ran.err()).contains("is out of reach", "--flink").hasLineCount(1);
    }
}
