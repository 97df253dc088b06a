package notescaping.it.embedded.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static notescaping.testing.AvroValues.AVRO;
import static notescaping.testing.AvroValues.gaining;
import static notescaping.testing.AvroValues.prefixed;
import static notescaping.testing.CommandResult.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.Registry;
import notescaping.it.embedded.RegistryProxy;
import notescaping.it.embedded.RegistryProxy.Mood;
import notescaping.it.embedded.SharedCluster;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.job.EscapeJob;
import notescaping.job.solve.SolveOperator;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import notescaping.testing.AvroValues;
import notescaping.testing.Cases;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A test that registers a schema holds the lock, since one of them must know which id comes next. */
class RegistryIT {
    private static final String FLAG = "--schema-registry=";
    private static final String IDS = "the registry's ids";
    private static final String WAIT = "registryWaitSeconds";

    private static Registry registry;
    private static int id;

    @BeforeAll
    static void startRegistry() throws Exception {
        registry = new Registry();
        id = registry.register("AVRO", AVRO);
    }

    @AfterAll
    static void stopRegistry() {
        registry.close();
    }

    private static void send(Topics topics, String key, byte[] value) throws Exception {
        topics.send(new ProducerRecord<>(topics.cases, Topics.bytes(key), value));
    }

    private static String file(Path folder, byte[] value) throws IOException {
        return "" + Files.write(Files.createTempFile(folder, "case", ".bin"), value);
    }

    @Test
    @ResourceLock(value = IDS, mode = ResourceAccessMode.READ)
    void theRecipesReferencesAndUploadsAreAnsweredWithEachSchemaFetchedOnce() throws Exception {
        String proto = Project.read("schemas/case.proto");
        int split = proto.indexOf("message Ladder");
        registry.register("a%2Fladder.proto", "PROTOBUF", "syntax = \"proto3\"; " + proto.substring(split), Map.of());
        String importing = proto.substring(0, split).replace("package notescaping;", "import \"a/ladder.proto\";");
        Map<String, String> references = Map.of("a/ladder.proto", "a/ladder.proto");
        int one = registry.register("one", "PROTOBUF", importing, references);
        int other = registry.register("other", "PROTOBUF", importing.replace("Case", "Other"), references);
        byte[] message = HexFormat.of().parseHex("00" + "10021802" + "22020101" + "2a0a08011001180220022807");
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                RegistryProxy proxy = new RegistryProxy(registry);
                TestJob job = TestJob.start(topics, Map.of("parallelism.default", "1"), FLAG + proxy.url)) {
            registry.runRecipe("AvroCase.java", topics);
            registry.runRecipe("ProtobufCase.java", topics);
            send(topics, "k", prefixed(one, message));
            send(topics, "k", prefixed(other, message));
            send(topics, "k", prefixed(one, message));
            byte[] whole = gaining(id, 9);
            for (byte[] part : List.of(Arrays.copyOf(whole, 3), Arrays.copyOfRange(whole, 3, whole.length))) {
                ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topics.cases, Topics.bytes("k"), part);
                record.headers().add("escape.upload", Topics.bytes("t"));
                record.headers().add("escape.part", Topics.bytes(part.length == 3 ? "1/2" : "2/2"));
                topics.send(record);
            }
            send(topics, "k", prefixed(9_999, Cases.gaining(3).getBytes(UTF_8)));

            assertThat(topics.awaitOutcomes(7))
                    .containsExactlyInAnyOrder(
                            "0@0 6", "0@1 6", "0@2 -7", "0@3 -7", "0@4 -7", "0@6 -9", "0@7 UNKNOWN_SCHEMA");
            assertThat(command(topics.with("results", "--format", "json")).out())
                    .contains("\"id\":\"avro-1\"", "\"id\":\"protobuf-1\"");
            assertThat(proxy.passed)
                    .contains("/subjects/a%2Fladder.proto/versions/1")
                    .filteredOn(path -> path.startsWith("/schemas/ids/") && !path.endsWith("/9999"))
                    .isNotEmpty()
                    .doesNotHaveDuplicates();
            assertThat(job.metric(WAIT)).isZero();
        }
    }

    @Test
    @ResourceLock(value = IDS, mode = ResourceAccessMode.READ)
    void aReferenceThatWasDeletedHoldsNothingUpAndOneThatWasRegisteredAgainIsReadAsItIsNow() throws Exception {
        String ladder =
                "syntax = \"proto3\"; message Ladder { int32 from_floor = 1; int32 from_room = 2; int32 to_floor = 3; int32 to_room = %d; int32 health_gain = %d; }";
        String importing =
                "syntax = \"proto3\"; import \"l.proto\"; message %s { int32 floors = 2; int32 rooms = 3; repeated int32 floor_costs = 4; repeated Ladder ladders = 5; }";
        Map<String, String> reference = Map.of("l.proto", "reused");
        byte[] message = HexFormat.of().parseHex("00" + "10021809" + "22020a0a" + "2a0a08011001180220032809");
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                TestJob job = TestJob.start(topics, Map.of("parallelism.default", "1"), FLAG + registry.url)) {
            registry.register("reused", "PROTOBUF", ladder.formatted(4, 5), Map.of());
            int first = registry.register("first", "PROTOBUF", importing.formatted("First"), reference);
            int dangling = registry.register("dangling", "PROTOBUF", importing.formatted("Dangling"), reference);
            send(topics, "k", prefixed(first, message));
            topics.awaitOutcomes(1);
            registry.delete("reused");
            send(topics, "k", prefixed(dangling, message));
            topics.awaitOutcomes(2);
            registry.register("reused", "PROTOBUF", ladder.formatted(5, 4), Map.of());
            int second = registry.register("second", "PROTOBUF", importing.formatted("Second"), reference);
            send(topics, "k", prefixed(second, message));

            assertThat(topics.awaitOutcomes(3)).containsExactlyInAnyOrder("0@0 51", "0@1 UNKNOWN_SCHEMA", "0@2 -3");
        }
    }

    @Test
    @ResourceLock(IDS)
    void deadLettersSayWhatIsWrongAndReplayCuresAnIdThatCameLate() throws Exception {
        String order = "{\"type\":\"record\",\"name\":\"Order\",\"fields\":[{\"name\":\"total\",\"type\":\"int\"}]}";
        int noCase = registry.register("AVRO", order);
        int late = noCase + 1;
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                RegistryProxy proxy = new RegistryProxy(registry);
                TestJob job = TestJob.start(topics, FLAG + proxy.url)) {
            send(topics, "k", gaining(late, 1));
            send(topics, "k", AvroValues.avro(noCase, order, "{'total':5}"));
            send(topics, "k", Arrays.copyOf(gaining(id, 1), 10));
            send(topics, "k", gaining(id, 0));
            topics.awaitOutcomes(4);

            assertThat(command(topics.with("dead-letters", "list")).lines(0))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("UNKNOWN_SCHEMA", "does not know schema " + late),
                            line -> assertThat(line).contains("MISSING_FIELD", "schema " + noCase + " is not a case"),
                            line -> assertThat(line).contains("SYNTAX", "don't fit", "'floorCosts', item 2"),
                            line -> assertThat(line).contains("OUT_OF_RANGE", "ladder 1: healthGain is 0"));
            String last =
                    command(topics.with("dead-letters", "list")).lines(0).get(3).split("\t")[0];
            assertThat(command(topics.with("dead-letters", "show", last, FLAG + registry.url))
                            .lines(0))
                    .anyMatch(line -> line.strip().equals("^"))
                    .anyMatch(line -> line.matches("json: +\\{\"id\":null,\"floors\":2,.*\"healthGain\":0}]}"));

            for (int i = 0; i < 2000; i++) {
                topics.sendLater(new ProducerRecord<>(topics.cases, Topics.bytes("k"), gaining(5_000 + 7 * i, 1)));
            }
            topics.awaitOutcomes(2004);
            assertThat(proxy.passed).hasSizeLessThan(400);

            assertThat(registry.register("AVRO", AVRO.replace("One building", "A late one")))
                    .isEqualTo(late);
            command(topics.with("dead-letters", "replay", "0:0")).lines(0);
            assertThat(topics.awaitOutcomes(2005)).last().isEqualTo("0@2004 -1");
            assertThat(job.metric(WAIT)).isZero();
        }
    }

    @Test
    void theJobWaitsOutEveryFaultOfTheRegistrysThoughItsTransactionExpires() throws Exception {
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                RegistryProxy proxy = new RegistryProxy(registry)) {
            proxy.become(Mood.DROPS);
            topics.send("k", Cases.gaining(1));
            send(topics, "k", gaining(id, 2));
            topics.send("k", Cases.gaining(3));
            try (TestJob job = TestJob.start(
                    topics,
                    TestJob.RESTARTING,
                    FLAG + proxy.url,
                    "-Xtransaction.timeout.ms=2000",
                    "-Xschema.registry.http.read.timeout.ms=300")) {
                awaitLongerWait(job);
                for (Mood mood : List.of(Mood.NOT_FOUND, Mood.UNAVAILABLE, Mood.HANGS)) {
                    proxy.become(mood);
                    awaitLongerWait(job);
                }
                assertThat(command(topics.with("audit", "--timeout=5s")).out()).contains(" 0 missing");
                proxy.become(Mood.WELL);

                assertThat(topics.awaitOutcomes(3)).containsExactly("0@0 -1", "0@1 -2", "0@2 -3");
                topics.awaitGroupAt(3);
                assertThat(job.metric(WAIT)).isZero();
                assertThat(command(topics.with("audit", FLAG + proxy.url)).lines(0))
                        .hasSize(1);
            }
        }
    }

    @Test
    void aCheckpointThatCompletesDuringAWaitCommitsAndAuditCallsNoOpenUploadLost() throws Exception {
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                RegistryProxy proxy = new RegistryProxy(registry)) {
            proxy.become(Mood.UNAVAILABLE);
            long began = System.currentTimeMillis();
            topics.sendPart("k", "1/2", "2 2 1");
            topics.send("k", Cases.gaining(1));
            try (TestJob job = new TestJob(
                    SharedCluster.FLINK,
                    Map.of("parallelism.default", "1"),
                    Pausing::new,
                    topics.with(FLAG + proxy.url))) {
                await().atMost(Topics.PATIENCE).until(() -> Pausing.paused);
                send(topics, "k", gaining(id, 2));
                await().atMost(Topics.PATIENCE)
                        .during(Duration.ofMillis(500))
                        .until(() -> job.metric("currentOffset") == 2);
                Pausing.released = true;
                await().atMost(Topics.PATIENCE).until(() -> job.metric(WAIT) > 0);
                assertThat(topics.awaitOutcomes(1)).containsExactly("0@1 -1");

                // The audit allows an upload twice its timeout. That much time has passed now, but had not when the
                // wait began.
                topics.awaitGroupAt(2);
                long allowed = System.currentTimeMillis() - began;
                await().until(() -> System.currentTimeMillis() > began + allowed + 1000);
                assertThat(command(topics.with("audit", "--part-timeout=" + allowed / 2 + "ms"))
                                .out())
                        .contains(" 0 missing");
            }
        }
    }

    /**
     * Pauses in its first checkpoint after the second record, so that the next record is at hand before that completes.
     */
    private static final class Pausing extends SolveOperator {
        private static final long serialVersionUID = 1L;
        static volatile boolean paused;
        static volatile boolean released;

        private boolean wrote;

        Pausing(JobSettings settings) {
            super(settings, EscapeJob.UPLOAD_STATE);
        }

        @Override
        protected void process(KafkaRecord record) throws Exception {
            super.process(record);
            wrote = record.position().offset() > 0;
        }

        @Override
        public void snapshotState(StateSnapshotContext context) {
            paused = wrote;
            await().atMost(Topics.PATIENCE).until(() -> !paused || released);
        }
    }

    private static void awaitLongerWait(TestJob job) {
        long before = job.metric(WAIT);
        await().atMost(Topics.PATIENCE).until(() -> job.metric(WAIT) > before + 1);
    }

    @Test
    void aStartWithNoOffsetsWaitsToKnowItsAnswersAndAWaitCanBeCancelled() throws Exception {
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
                RegistryProxy proxy = new RegistryProxy(registry)) {
            send(topics, "k", gaining(id, 1));
            try (TestJob job = TestJob.start(topics, "--bounded", FLAG + proxy.url)) {
                job.awaitFinish();
            }
            topics.admin.deleteConsumerGroups(List.of(topics.group)).all().get();
            send(topics, "k", gaining(id, 2));

            proxy.require("Bearer other");
            try (TestJob job = TestJob.start(topics, FLAG + proxy.url)) {
                await().atMost(Topics.PATIENCE).until(() -> job.metric(WAIT) > 0);
                job.forgetFailure();
                job.cancel();
                await().atMost(Duration.ofSeconds(20)).until(() -> job.metric(WAIT) == 0);
            }
            try (TestJob job = TestJob.start(topics, "--bounded", FLAG + proxy.url)) {
                await().atMost(Topics.PATIENCE).until(() -> job.metric(WAIT) > 0);
                proxy.require(null);
                job.awaitFinish();
            }
            assertThat(topics.outcomes()).containsExactly("0@0 -1", "0@1 -2");
        }
    }

    @Test
    void withNoRegistryTheLetterNamesTheFlagAndAuditAllowsForItsResultsHavingExpired(@TempDir Path folder)
            throws Exception {
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT)) {
            command(topics.with("publish", file(folder, gaining(id, 1)))).lines(0);
            TestJob.runBounded(topics);
            assertThat(command(topics.with("dead-letters", "list")).out())
                    .contains("UNSUPPORTED_FORMAT", "schema id " + id, "--schema-registry URL");

            command(topics.with("dead-letters", "replay")).lines(0);
            try (TestJob job = TestJob.start(topics, FLAG + registry.url)) {
                assertThat(topics.awaitOutcomes(2)).contains("0@1 -1");
                assertThat(command(topics.with(
                                        "publish",
                                        "--wait",
                                        "--explain",
                                        file(folder, gaining(id, 2)),
                                        FLAG + registry.url))
                                .lines(0))
                        .startsWith("-2")
                        .hasSize(3);
                topics.awaitGroupAt(3);
                job.stopWithSavepoint();
            }
            topics.removeBefore(topics.results, 0, -1);
            assertThat(command(topics.with("audit")).out()).contains(" 0 missing");
        }
    }

    @Test
    @ResourceLock(value = IDS, mode = ResourceAccessMode.READ)
    void theCommandsForFilesDecodeThemAndJsonBehindThePrefixNeedsNoRegistry(@TempDir Path folder) throws Exception {
        String good = file(folder, gaining(id, 4));
        assertThat(command("solve", "--explain", good, FLAG + registry.url).lines(0))
                .startsWith("-4");
        assertThat(command("draw", good, FLAG + registry.url).out()).contains("<svg");
        assertThat(CommandResult.withVariables(Map.of("ESCAPE_SCHEMA_REGISTRY", registry.url), "solve", good)
                        .lines(0))
                .containsExactly("-4");
        assertThat(command("solve", good).lines(1).get(0)).contains("UNSUPPORTED_FORMAT", "--schema-registry");
        assertThat(command("solve", good, FLAG + registry.host).err()).contains("HTTP 404", "check the URL");

        String json = file(
                folder,
                prefixed(9_999, Project.read("schemas/examples/case.json").getBytes(UTF_8)));
        assertThat(command("solve", json, FLAG + registry.host).lines(0)).containsExactly("16");

        // 5 is a line feed and 17 a quote, so this starts like JSON.
        String noId = AVRO.replaceFirst("(?m)^.*\"id\".*$", "");
        String lookalike = file(
                folder,
                AvroValues.avro(
                        registry.register("AVRO", noId),
                        noId,
                        "{'floors':5,'rooms':17,'floorCosts':[1,1,1,1,1],'ladders':[{'fromFloor':1,'fromRoom':1,'toFloor':5,"
                                + "'toRoom':17,'healthGain':8}]}"));
        assertThat(command("solve", lookalike, FLAG + registry.url).lines(0)).containsExactly("-8");
        assertThat(command("solve", lookalike).out()).contains("--schema-registry");
    }

    @Test
    void loginsAndTlsComeFromTheSettingsFileAndNoMessageRepeatsThem(@TempDir Path folder) throws Exception {
        String input = file(folder, gaining(id, 5));
        Path store = folder.resolve("store.p12");
        Path config = folder.resolve("client.properties");
        String trust = "schema.registry.ssl.truststore.location=" + store + "\nschema.registry.ssl.truststore.password="
                + RegistryProxy.STORE_PASSWORD + "\n";
        try (RegistryProxy proxy = RegistryProxy.withTls(registry, store)) {
            proxy.require("Basic dTpzZWNyZXQ=");
            String[] solve = {"solve", input, FLAG + proxy.url, "--kafka-config=" + config};
            Map<String, String> failures = Map.of(
                    "basic.auth.user.info=u:secret",
                    "over TLS",
                    trust + "bearer.auth.token=secret",
                    "refuses access (HTTP 401)",
                    trust.replace("store-secret", "wrong-secret"),
                    "schema.registry.ssl.* can't be used");
            for (Map.Entry<String, String> failure : failures.entrySet()) {
                Files.writeString(config, failure.getKey());
                CommandResult ran = command(solve);
                assertThat(ran.lines(2)).isEmpty();
                assertThat(ran.err()).contains(failure.getValue()).doesNotContain("secret");
            }

            Files.writeString(config, trust + "basic.auth.user.info=u:secret");
            assertThat(command(solve).lines(0)).containsExactly("-5");

            proxy.require("Bearer secret");
            Files.writeString(
                    config, trust + "bearer.auth.token=secret\nschema.registry.url=" + registry.host + "," + proxy.url);
            assertThat(command("solve", input, "--kafka-config=" + config).lines(0))
                    .containsExactly("-5");
        }
    }
}
