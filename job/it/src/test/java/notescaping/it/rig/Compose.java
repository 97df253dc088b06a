package notescaping.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import notescaping.local.Ports;
import notescaping.testing.Project;
import org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.tools.TopicCommand;

/**
 * The services of deploy/compose.yaml as processes, with its own commands and settings. Hosts, ports and paths are
 * mapped, and small scripts stand in for those of the images.
 */
public final class Compose implements AutoCloseable {
    /** What kafka-server-start.sh gives a broker. */
    private static final String KAFKA_HEAP = "-Xmx1g";

    public final FlinkRest rest = new FlinkRest(Ports.free());

    private final Path root = Project.scratch("compose");
    private final int port = Ports.free();
    private final Map<String, ChildProcess> running = new LinkedHashMap<>();
    private final JsonNode file;

    public Compose() throws Exception {
        String inside = "" + Ports.free();
        file = Project.tree(Project.read("deploy/compose.yaml")
                .replace("$$", "$")
                .replace("${SCHEMA_REGISTRY:-}", "")
                .replaceAll("(kafka|localhost|(?<=//)):(19092|9092|9093)", "127.0.0.1:<$2>")
                .replace("<19092>", inside)
                .replace("<9092>", "" + port)
                .replace("<9093>", "" + Ports.free())
                .replace("address: jobmanager", "address: 127.0.0.1")
                .replaceAll(
                        "/(flink-data|var/lib/kafka/data|opt/kafka/bin|docker-entrypoint)",
                        Matcher.quoteReplacement(root.toString()) + "$0"));
        setUpKafka();
        setUpFlink();
    }

    public String address() {
        return "127.0.0.1:" + port;
    }

    /** The image turns KAFKA_LOG_DIRS into log.dirs, and formats a new folder. */
    private void setUpKafka() throws Exception {
        JsonNode environment = file.at("/services/kafka/environment");
        Files.write(
                root.resolve("server.properties"),
                environment
                        .propertyStream()
                        .map(variable -> variable.getKey()
                                        .substring("KAFKA_".length())
                                        .toLowerCase(Locale.ROOT)
                                        .replace('_', '.')
                                + "=" + variable.getValue().asText())
                        .toList());
        String logs = environment.get("KAFKA_LOG_DIRS").asText();
        new Formatter()
                .setNodeId(environment.get("KAFKA_NODE_ID").asInt())
                .setClusterId(Uuid.randomUuid().toString())
                .setControllerListenerName("CONTROLLER")
                .setMetadataLogDirectory(logs)
                .addDirectory(logs)
                .run();
        script("opt/kafka/bin/kafka-topics.sh", java(Project.HOME + "/lib/*", TopicCommand.class, "") + " \"$@\"");
    }

    /** The image drops the spaces in each setting, and Flink's scripts work out each process's memory. */
    private void setUpFlink() throws Exception {
        Map<String, String> settings = new HashMap<>(Map.of(
                "jobmanager.rpc.port",
                "" + Ports.free(),
                "rest.port",
                "" + rest.port(),
                "jobmanager.memory.process.size",
                "1600m", // The image's own.
                "io.tmp.dirs",
                root.toString()));
        Stream.of("jobmanager.bind-host", "taskmanager.bind-host", "taskmanager.host", "rest.bind-address")
                .forEach(key -> settings.put(key, "127.0.0.1"));
        file.at("/x-flink/environment/FLINK_PROPERTIES")
                .asText()
                .lines()
                .map(line -> line.split(":", 2))
                .forEach(pair -> settings.put(pair[0], pair[1].strip()));
        FlinkCluster.writeConfig(root, settings);
        Files.copy(
                Project.JOB_JAR, Files.createDirectories(root.resolve("usrlib")).resolve("escape-job.jar"));
        script("docker-entrypoint.sh", """
            export FLINK_LIB_DIR="$PWD/lib"
            role=$1
            shift
            case $role in
              standalone-job) %s "$@" ;;
              taskmanager) %s ;;
            esac
            """.formatted(
                        flink(StandaloneApplicationClusterEntryPoint.class, ProcessMemory.ofJobManager(settings)),
                        flink(TaskManagerRunner.class, ProcessMemory.ofTaskManager(settings))));
    }

    private String flink(Class<?> main, ProcessMemory memory) throws Exception {
        return java(FlinkCluster.classPath(), main, String.join(" ", memory.jvmOptions())) + " --configDir . "
                + String.join(" ", memory.arguments());
    }

    private String java(String classPath, Class<?> main, String options) throws Exception {
        return "exec \"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED %s -cp '%s:%s' %s"
                .formatted(
                        options,
                        classPath,
                        Path.of(main.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI()),
                        main.getName());
    }

    private void script(String path, String text) throws IOException {
        Files.createDirectories(root.resolve(path).getParent());
        assertThat(Files.writeString(root.resolve(path), "#!/bin/sh\n" + text)
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    public void up() throws Exception {
        start("kafka");
        start("topics");
        running.remove("topics").succeed();
        start("jobmanager");
        start("taskmanager");
    }

    private void start(String name) throws IOException {
        JsonNode service = file.at("/services/" + name);
        Stream<String> entrypoint = service.has("entrypoint")
                ? service.get("entrypoint").valueStream().map(JsonNode::asText)
                : Stream.of(root + "/docker-entrypoint.sh");
        running.put(
                name,
                name.equals("kafka")
                        ? ChildProcess.java(
                                root,
                                Project.HOME + "/lib/*",
                                Map.of(),
                                List.of(KAFKA_HEAP, "kafka.Kafka", "server.properties"))
                        : new ChildProcess(
                                root,
                                Map.of(),
                                Stream.concat(
                                                entrypoint,
                                                service.get("command")
                                                        .valueStream()
                                                        .map(JsonNode::asText))
                                        .toList()));
    }

    /** Kills a service, and starts it again if its policy says so. */
    public void crash(String name) throws IOException {
        running.remove(name).close();
        JsonNode service = file.at("/services/" + name);
        if ((service.has("<<") ? file.get("x-flink") : service)
                .path("restart")
                .asText()
                .equals("unless-stopped")) {
            start(name);
        }
    }

    /** Waits for a service to end by itself, and starts it again. */
    public void awaitRestart(String name) throws IOException, InterruptedException {
        running.get(name).awaitExit();
        crash(name);
    }

    public void down() throws InterruptedException {
        for (String name : List.of("taskmanager", "jobmanager", "kafka")) {
            running.remove(name).interrupt();
        }
    }

    @Override
    public void close() {
        running.values().forEach(ChildProcess::close);
    }
}
