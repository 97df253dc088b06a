package notescaping.it.rig;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.local.Ports;
import notescaping.testing.Project;
import notescaping.testing.Topics;

/** A JobManager and two TaskManagers as processes, from Flink's own jars and with nothing of ours on their class path. */
public final class FlinkCluster implements AutoCloseable {
    private static final String NOT_FLINKS =
            "(escape-|kafka|flink-connector-(kafka|base)|jackson|picocli|scala|jspecify|zstd).*";

    private final Path folder = Project.scratch("cluster");
    private final int restPort = Ports.free();
    private final Deque<Child> taskManagers = new ArrayDeque<>();
    private final List<Child> all = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>(Map.of("FLINK_CONF_DIR", folder.toString()));
    private Child jobManager;

    /** With high availability, a ZooKeeper runs too, and a new JobManager takes over the job. */
    public FlinkCluster(boolean highAvailability, Map<String, String> variables) throws IOException {
        environment.putAll(variables);
        Files.writeString(folder.resolve("config.yaml"), config() + (highAvailability ? startZooKeeper() : ""));
        startJobManager();
        startTaskManager();
        startTaskManager();
        await().atMost(Topics.PATIENCE)
                .ignoreExceptions()
                .until(() -> rest("/overview").get("taskmanagers").asInt() == 2);
    }

    /** Flink's own jars. {@code -Dflink.lib=FOLDER} names others, such as another version's. */
    static String classPath() throws IOException {
        try (Stream<Path> jars = Files.list(Path.of(System.getProperty("flink.lib", Project.HOME + "/lib")))) {
            return jars.filter(jar -> jar.toString().endsWith(".jar")
                            && !jar.getFileName().toString().matches(NOT_FLINKS))
                    .map(Path::toString)
                    .collect(joining(File.pathSeparator));
        }
    }

    private String config() {
        return """
                jobmanager.rpc.address: 127.0.0.1
                jobmanager.rpc.port: %d
                jobmanager.bind-host: 127.0.0.1
                taskmanager.host: 127.0.0.1
                taskmanager.bind-host: 127.0.0.1
                rest.address: 127.0.0.1
                rest.bind-address: 127.0.0.1
                rest.port: %d
                io.tmp.dirs: %s
                web.tmpdir: %3$s
                web.refresh-interval: 100
                rest.cache.checkpoint-statistics.timeout: 0ms
                heartbeat.interval: 1s
                heartbeat.timeout: 8s
                restart-strategy.exponential-delay.max-backoff: 3s
                restart-strategy.type: exponential-delay
                taskmanager.numberOfTaskSlots: 2
                taskmanager.cpu.cores: 1
                taskmanager.memory.task.heap.size: 384m
                taskmanager.memory.task.off-heap.size: 0m
                taskmanager.memory.framework.heap.size: 128m
                taskmanager.memory.framework.off-heap.size: 128m
                taskmanager.memory.network.min: 64m
                taskmanager.memory.network.max: 64m
                taskmanager.memory.managed.size: 128m
                state.backend.type: %4$s
                taskmanager.memory.jvm-metaspace.size: 256m
                taskmanager.memory.jvm-overhead.min: 192m
                taskmanager.memory.jvm-overhead.max: 192m
                """.formatted(Ports.free(), restPort, folder, System.getProperty("flink.state", "hashmap"));
    }

    private String startZooKeeper() throws IOException {
        int port = Ports.free();
        Path config = Files.writeString(
                folder.resolve("zoo.cfg"),
                "clientPortAddress=127.0.0.1\ntickTime=1000\nclientPort=" + port + "\ndataDir="
                        + folder.resolve("zookeeper"));
        java(
                "-Dzookeeper.admin.enableServer=false",
                "org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ZooKeeperServerMain",
                config.toString());
        return """
                high-availability.type: zookeeper
                high-availability.zookeeper.quorum: 127.0.0.1:%d
                high-availability.zookeeper.client.session-timeout: 8s
                high-availability.storageDir: file://%s/ha
                """.formatted(port, folder);
    }

    private void startJobManager() throws IOException {
        jobManager = java(
                "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint",
                "--configDir",
                folder.toString());
    }

    private void startTaskManager() throws IOException {
        taskManagers.add(
                java("org.apache.flink.runtime.taskexecutor.TaskManagerRunner", "--configDir", folder.toString()));
    }

    /** Kills one that is running tasks, and starts another in its place. */
    void killTaskManager() throws IOException {
        takeBusyTaskManager().close();
        startTaskManager();
    }

    /** Stops one that is running tasks until the job has gone on without it, and then lets it wake beside its replacement. */
    void pauseTaskManager(String job) throws IOException, InterruptedException {
        Child paused = takeBusyTaskManager();
        paused.signal("STOP");
        awaitCheckpoint(job);
        paused.signal("CONT");
        taskManagers.add(paused);
    }

    private Child takeBusyTaskManager() throws IOException {
        await().atMost(Topics.PATIENCE)
                .ignoreExceptions()
                .until(() -> rest("/overview").get("taskmanagers").asInt() == 2);
        JsonNode busy = rest("/taskmanagers")
                .get("taskmanagers")
                .valueStream()
                .min(Comparator.comparingInt(manager -> manager.get("freeSlots").asInt()))
                .orElseThrow();
        for (Child child : taskManagers) {
            if (child.firstErr()
                    .contains("Starting TaskManager with ResourceID: "
                            + busy.get("id").asText())) {
                taskManagers.remove(child);
                return child;
            }
        }
        throw new AssertionError("No process is " + busy);
    }

    /**
     * Takes a savepoint, which commits nothing, and cancels the job before a checkpoint can. Returns what to restore
     * from: that savepoint, unless a checkpoint got in all the same.
     */
    String abandon(String job) throws IOException, InterruptedException {
        awaitCheckpoint(job);
        String trigger = send(
                        "POST",
                        "/jobs/" + job + "/savepoints",
                        "{\"target-directory\":\"file://" + folder + "/savepoints\"}")
                .get("request-id")
                .asText();
        await().atMost(Topics.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> rest("/jobs/" + job + "/savepoints/" + trigger).has("operation"));
        send("PATCH", "/jobs/" + job, "");
        await().atMost(Topics.PATIENCE)
                .until(() ->
                        rest("/jobs/" + job + "/status").get("status").asText().equals("CANCELED"));
        JsonNode latest = rest("/jobs/" + job + "/checkpoints").get("latest");
        return Stream.of(latest.get("savepoint"), latest.get("completed"))
                .max(Comparator.comparingLong(each -> each.path("id").asLong()))
                .orElseThrow()
                .get("external_path")
                .asText();
    }

    private JsonNode send(String method, String path, String body) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + restPort + path))
                .version(HttpClient.Version.HTTP_1_1)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        return Project.tree(HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body());
    }

    /** How many outputs the TaskManagers say that they wrote again. */
    public long mended() throws IOException {
        long sum = 0;
        for (Child child : all) {
            sum += child.sumInErr(Pattern.compile("Wrote its (\\d+) outputs again"));
        }
        return sum;
    }

    void killJobManager() throws IOException {
        jobManager.close();
        startJobManager();
    }

    /** Flink's own command line. */
    public Child flink(List<String> arguments) throws IOException {
        return java(Stream.concat(Stream.of("org.apache.flink.client.cli.CliFrontend"), arguments.stream())
                .toArray(String[]::new));
    }

    /** Submits the packaged jar, and returns the job's id. */
    public String run(List<String> flinkOptions, String... jobOptions) throws IOException, InterruptedException {
        return flink(Stream.of(
                                List.of("run", "--detached"),
                                flinkOptions,
                                List.of(Project.JOB_JAR.toString()),
                                List.of(jobOptions))
                        .flatMap(List::stream)
                        .toList())
                .succeed()
                .replaceAll("(?s).*JobID (\\w+).*", "$1");
    }

    String stopWithSavepoint(String job) throws IOException, InterruptedException {
        return flink(List.of(
                        "stop", "--savepointPath", folder.resolve("savepoints").toString(), job))
                .succeed()
                .replaceAll("(?s).*Path: ([^\n]+).*", "$1");
    }

    /** Returns once a checkpoint that began after this call has completed. */
    void awaitCheckpoint(String job) {
        long now = System.currentTimeMillis();
        await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(300))
                .ignoreExceptions()
                .until(() -> rest("/jobs/" + job + "/checkpoints")
                                .at("/latest/completed/trigger_timestamp")
                                .asLong()
                        > now);
    }

    JsonNode rest(String path) throws IOException {
        return Project.tree(page(path));
    }

    public String page(String path) throws IOException {
        return Project.get("http://127.0.0.1:" + restPort + path);
    }

    /** All that every process has printed or logged. */
    public String logs() throws IOException {
        StringBuilder logs = new StringBuilder();
        for (Child child : all) {
            logs.append(child.out()).append(child.err());
        }
        return logs.toString();
    }

    private Child java(String... arguments) throws IOException {
        Child child = Child.java(folder, classPath(), environment, List.of(arguments));
        all.add(child);
        return child;
    }

    @Override
    public void close() {
        all.forEach(Child::close);
    }
}
