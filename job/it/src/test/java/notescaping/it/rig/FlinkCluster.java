package notescaping.it.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.local.Ports;
import notescaping.testing.Project;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;

/**
 * A JobManager and two TaskManagers as processes, from Flink's own jars and with nothing of ours on their class path.
 * Their memory is capped as Flink's scripts would cap it.
 */
public final class FlinkCluster implements AutoCloseable {
    private static final String NOT_FLINKS =
            "(escape-|kafka|flink-connector-(kafka|base)|jackson|picocli|scala|jspecify|zstd|avro|protobuf).*";
    private static final int TASK_MANAGERS = 2;

    public final FlinkRest rest = new FlinkRest(Ports.free());

    private final Path folder = Project.scratch("cluster");
    private final List<ChildProcess> taskManagers = new ArrayList<>();
    private final List<ChildProcess> all = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>(Map.of("FLINK_CONF_DIR", folder.toString()));
    private final Map<String, String> settings = new TreeMap<>();
    private final String classPath;
    private ChildProcess jobManager;

    public FlinkCluster() throws IOException {
        this(false, Map.of(), Map.of());
    }

    /** With high availability, a ZooKeeper runs too, and a new JobManager takes over the job. */
    public FlinkCluster(boolean highAvailability, Map<String, String> overrides, Map<String, String> variables)
            throws IOException {
        this(classPath(), highAvailability, overrides, variables);
    }

    /** A cluster of the Flink whose jars are in this folder. */
    public FlinkCluster(Path lib) throws IOException {
        this(classPath(lib), false, Map.of(), Map.of());
    }

    private FlinkCluster(
            String classPath, boolean highAvailability, Map<String, String> overrides, Map<String, String> variables)
            throws IOException {
        this.classPath = classPath;
        environment.putAll(variables);
        (config() + (highAvailability ? startZooKeeper() : ""))
                .lines()
                .map(line -> line.split(": ", 2))
                .forEach(pair -> settings.put(pair[0], pair[1]));
        settings.putAll(overrides);
        writeConfig(folder, settings);
        jobManager = startJobManager();
        startMissingTaskManagers();
        awaitTaskManagers();
    }

    /** Flink's own jars. {@code -Dflink.lib=FOLDER} names others, such as another version's. */
    static String classPath() throws IOException {
        return classPath(Path.of(System.getProperty("flink.lib", Project.HOME + "/lib")));
    }

    private static String classPath(Path lib) throws IOException {
        try (Stream<Path> jars = Files.list(lib)) {
            return jars.filter(jar -> jar.toString().endsWith(".jar")
                            && !jar.getFileName().toString().matches(NOT_FLINKS))
                    .map(Path::toString)
                    .collect(joining(File.pathSeparator));
        }
    }

    static void writeConfig(Path folder, Map<String, String> settings) throws IOException {
        Files.write(
                folder.resolve("config.yaml"),
                settings.entrySet().stream()
                        .map(setting -> setting.getKey() + ": " + setting.getValue())
                        .toList());
    }

    private String config() {
        return """
                jobmanager.rpc.address: 127.0.0.1
                jobmanager.rpc.port: %d
                jobmanager.bind-host: 127.0.0.1
                jobmanager.memory.heap.size: 512m
                taskmanager.host: 127.0.0.1
                taskmanager.bind-host: 127.0.0.1
                rest.address: 127.0.0.1
                rest.bind-address: 127.0.0.1
                rest.port: %d
                io.tmp.dirs: %s
                web.tmpdir: %3$s
                web.refresh-interval: 100
                metrics.fetcher.update-interval: 500ms
                rest.cache.checkpoint-statistics.timeout: 0ms
                heartbeat.interval: 1s
                heartbeat.timeout: 8s
                restart-strategy.exponential-delay.max-backoff: 3s
                restart-strategy.type: exponential-delay
                taskmanager.numberOfTaskSlots: 2
                taskmanager.cpu.cores: 1
                taskmanager.memory.task.heap.size: 384m
                taskmanager.memory.network.min: 64m
                taskmanager.memory.network.max: 64m
                taskmanager.memory.managed.size: 128m
                state.backend.type: %4$s
                """.formatted(Ports.free(), rest.port(), folder, System.getProperty("flink.state", "hashmap"));
    }

    private String startZooKeeper() throws IOException {
        int port = Ports.free();
        Path config = Files.writeString(
                folder.resolve("zoo.cfg"),
                "clientPortAddress=127.0.0.1\ntickTime=1000\nclientPort=" + port + "\ndataDir="
                        + folder.resolve("zookeeper"));
        java(List.of(
                "-Dzookeeper.admin.enableServer=false",
                "org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ZooKeeperServerMain",
                config.toString()));
        return """
                high-availability.type: zookeeper
                high-availability.zookeeper.quorum: 127.0.0.1:%d
                high-availability.zookeeper.client.session-timeout: 8s
                high-availability.storageDir: file://%s/ha
                """.formatted(port, folder);
    }

    /** Starts a JobManager that never leads, and has these settings of its own. */
    public void startStandby(Map<String, String> overrides) throws IOException {
        Map<String, String> own = new TreeMap<>(settings);
        own.putAll(overrides);
        Path config = Project.scratch("standby");
        writeConfig(config, own);
        java(List.of(StandaloneSessionClusterEntrypoint.class.getName(), "--configDir", config.toString()));
    }

    private ChildProcess startJobManager() throws IOException {
        return start(StandaloneSessionClusterEntrypoint.class, ProcessMemory.ofJobManager(settings));
    }

    private ChildProcess start(Class<?> main, ProcessMemory memory) throws IOException {
        return java(
                memory.jvmOptions(),
                List.of(LeakDetector.JVM_OPTION, main.getName(), "--configDir", folder.toString()),
                memory.arguments());
    }

    public void killBusyTaskManagers() throws IOException {
        await().atMost(Topics.PATIENCE).until(() -> !busyTaskManagers().isEmpty());
        List<ChildProcess> busy = busyTaskManagers();
        busy.forEach(ChildProcess::close);
        replace(busy);
    }

    void killJobManager() throws IOException {
        jobManager.close();
        jobManager = startJobManager();
    }

    /** Call it after killing one. A TaskManager that ends by itself is not replaced, and so fails the test. */
    void replace(List<ChildProcess> killed) throws IOException {
        taskManagers.removeAll(killed);
        startMissingTaskManagers();
    }

    private void startMissingTaskManagers() throws IOException {
        while (taskManagers.size() < TASK_MANAGERS) {
            taskManagers.add(start(TaskManagerRunner.class, ProcessMemory.ofTaskManager(settings)));
        }
    }

    /** Until those that are alive, and no others, are registered. Returns each with Flink's description of it. */
    private Map<ChildProcess, JsonNode> awaitTaskManagers() {
        return await("the TaskManagers")
                .atMost(Topics.PATIENCE)
                .pollDelay(Duration.ZERO)
                .ignoreExceptions()
                .until(this::registered, found -> found.size() == TASK_MANAGERS);
    }

    private Map<ChildProcess, JsonNode> registered() throws IOException {
        Map<ChildProcess, JsonNode> found = new HashMap<>();
        for (JsonNode manager : rest.get("/taskmanagers").get("taskmanagers")) {
            String line =
                    "Starting TaskManager with ResourceID: " + manager.get("id").asText();
            for (ChildProcess child : taskManagers) {
                if (child.firstErr().contains(line)) {
                    found.put(child, manager);
                }
            }
        }
        return found;
    }

    /** Those that have a slot in use, the busiest first. */
    List<ChildProcess> busyTaskManagers() {
        return awaitTaskManagers().entrySet().stream()
                .filter(each ->
                        freeSlots(each) < each.getValue().get("slotsNumber").asInt())
                .sorted(Comparator.comparingInt(FlinkCluster::freeSlots))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static int freeSlots(Map.Entry<ChildProcess, JsonNode> taskManager) {
        return taskManager.getValue().get("freeSlots").asInt();
    }

    /** Once every job has ended, no process may hold a thread or a class loader of one. */
    public void assertNothingLeaked() throws Exception {
        List<ChildProcess> processes = new ArrayList<>(taskManagers);
        processes.add(jobManager);
        for (ChildProcess process : processes) {
            BoundedHoldsAgent.loadInto(process.pid(), folder);
        }
        for (ChildProcess process : processes) {
            await().atMost(Duration.ofSeconds(40))
                    .pollInSameThread()
                    .untilAsserted(() -> assertThat(LeakDetector.in(process, folder))
                            .as("left by jobs that have ended")
                            .isEmpty());
        }
    }

    /** How many outputs the TaskManagers say that they wrote again. */
    public long mended() throws IOException {
        long sum = 0;
        for (ChildProcess child : all) {
            sum += child.sumInErr(Pattern.compile("Wrote its (\\d+) outputs again"));
        }
        return sum;
    }

    /** Flink's own command line. */
    public ChildProcess flink(List<String> arguments) throws IOException {
        return java(List.of("org.apache.flink.client.cli.CliFrontend"), arguments);
    }

    /** Begins to submit the packaged jar. */
    public ChildProcess submit(List<String> flinkOptions, String... jobOptions) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("run", "--detached"));
        arguments.addAll(flinkOptions);
        arguments.add(Project.JOB_JAR.toString());
        arguments.addAll(List.of(jobOptions));
        return flink(arguments);
    }

    /** Submits the packaged jar, and returns the job's id. */
    public String run(List<String> flinkOptions, String... jobOptions) throws IOException, InterruptedException {
        return submit(flinkOptions, jobOptions).succeed().replaceAll("(?s).*JobID (\\w+).*", "$1");
    }

    /** All that every process has printed or logged. */
    public String logs() throws IOException {
        StringBuilder logs = new StringBuilder();
        for (ChildProcess child : all) {
            logs.append(child.out()).append(child.err());
        }
        return logs.toString();
    }

    @SafeVarargs
    private ChildProcess java(List<String>... arguments) throws IOException {
        ChildProcess child = ChildProcess.java(
                folder,
                classPath,
                environment,
                Stream.of(arguments).flatMap(List::stream).toList());
        all.add(child);
        return child;
    }

    @Override
    public void close() {
        all.forEach(ChildProcess::close);
    }
}
