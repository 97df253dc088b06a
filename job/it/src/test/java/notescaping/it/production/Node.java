package notescaping.it.production;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import notescaping.it.rig.ChildProcess;
import notescaping.testing.Project;

/**
 * Stands in for the kubelet. It runs each pod's command as a process, on a loopback address of its own, with the pod's
 * volumes where a container would have them. Like a kubelet, it leaves pods running while the API server is away.
 */
final class Node implements AutoCloseable {
    /** What the image's entrypoint does for these pods. */
    private static final String ENTRYPOINT = """
            if [ -n "$ENABLE_BUILT_IN_PLUGINS" ]; then
              mkdir plugins/s3
              ln -s /opt/flink/opt/"${ENABLE_BUILT_IN_PLUGINS%-*}"-*.jar plugins/s3
            fi
            exec "$@"
            """;

    private static final Duration GRACE = Duration.ofSeconds(30);

    /** The volume of every claim. */
    final Path volume = Project.scratch("volume");

    private final ControlPlane cluster;
    private final Path image;
    private final Map<String, Container> containers = new ConcurrentHashMap<>();
    private final List<ChildProcess> all = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    private final ScheduledFuture<?> loop;
    private int addresses;

    private record Container(String address, ChildProcess process) {}

    private static final class VolumeMissing extends IOException {
        private static final long serialVersionUID = 1L;
    }

    Node(ControlPlane cluster, Path image) {
        this.cluster = cluster;
        this.image = image;
        this.loop = thread.scheduleWithFixedDelay(this::reconcile, 0, 1, TimeUnit.SECONDS);
    }

    private void reconcile() {
        try {
            ChildProcess list = cluster.call("get", "pods", "--output=json");
            if (list.awaitExit() != 0) {
                return;
            }
            Set<String> gone = new HashSet<>(containers.keySet());
            for (JsonNode pod : Project.tree(list.out()).get("items")) {
                gone.remove(pod.at("/metadata/name").asText());
                try {
                    reconcile(pod);
                } catch (VolumeMissing notYetOrNoLonger) {
                    // The pod stays pending.
                }
            }
            for (String name : gone) {
                containers.get(name).process().terminate(GRACE);
                containers.remove(name);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private void reconcile(JsonNode pod) throws IOException, InterruptedException {
        String name = pod.at("/metadata/name").asText();
        Container container = containers.get(name);
        if (container == null) {
            String address = "127.0.1." + ++addresses;
            containers.put(name, new Container(address, run(pod, address)));
            report(
                    name,
                    "{phase: Running, podIP: %s, conditions: [{type: PodScheduled, status: 'True'}, {type: Ready, status: 'True'}]}"
                            .formatted(address));
        } else if (!container.process().isAlive()) {
            if (pod.at("/spec/restartPolicy").asText().equals("Always")) {
                containers.put(name, new Container(container.address(), run(pod, container.address())));
            } else {
                report(name, "{phase: Failed}");
            }
        }
    }

    /** The pod may have been deleted meanwhile. */
    private void report(String pod, String status) throws IOException, InterruptedException {
        cluster.call("patch", "pod", pod, "--subresource=status", "--type=merge", "--patch=status: " + status)
                .awaitExit();
    }

    private ChildProcess run(JsonNode pod, String address) throws IOException, InterruptedException {
        Path folder = Project.scratch("pod");
        JsonNode container = pod.at("/spec/containers/0");
        List<String> command =
                new ArrayList<>(List.of("--die-with-parent", "--bind", "/proc", "/proc", "--dev", "/dev"));
        command.addAll(
                List.of("--bind", Files.createDirectory(folder.resolve("tmp")).toString(), "/tmp"));
        try (Stream<Path> etc = Files.list(Path.of("/etc"))) {
            Stream.concat(
                            etc.map(Path::toString),
                            Stream.of(
                                    "/usr",
                                    "/bin",
                                    "/lib",
                                    "/lib64",
                                    "/sys",
                                    System.getProperty("java.home"),
                                    folder.getParent().toString()))
                    .forEach(path -> command.addAll(List.of("--ro-bind-try", path, path)));
        }
        command.addAll(List.of("--bind", image.toString(), "/opt/flink", "--tmpfs", "/opt/flink/plugins"));

        for (JsonNode mount : container.get("volumeMounts")) {
            JsonNode source = pod.at("/spec/volumes")
                    .valueStream()
                    .filter(each -> each.get("name").equals(mount.get("name")))
                    .findFirst()
                    .orElseThrow();
            Path filled = source.has("persistentVolumeClaim") ? volume : fill(folder, source, pod, address);
            command.addAll(
                    List.of("--bind", filled.toString(), mount.get("mountPath").asText()));
        }
        command.addAll(List.of("--chdir", "/opt/flink", "sh", "-ec", ENTRYPOINT, "entrypoint"));
        container.get("args").forEach(argument -> command.add(argument.asText()));
        ChildProcess process = Parts.start(folder, environment(container, address), "bwrap", command);
        all.add(process);
        return process;
    }

    private Path fill(Path folder, JsonNode source, JsonNode pod, String address)
            throws IOException, InterruptedException {
        Map<String, String> files = new HashMap<>();
        if (source.has("secret")) {
            files.putAll(secret(source.at("/secret/secretName").asText()));
        } else if (source.has("configMap")) {
            ChildProcess read = cluster.call(
                    "get", "configmap", source.at("/configMap/name").asText(), "--output=json");
            if (read.awaitExit() != 0) {
                throw new VolumeMissing();
            }
            Project.tree(read.out()).get("data").forEachEntry((name, text) -> files.put(name, text.asText()));
            // A container has a network of its own, where Flink may listen on every address.
            files.computeIfPresent("config.yaml", (name, text) -> text + """

                    jobmanager.bind-host: %1$s
                    rest.bind-address: %1$s
                    taskmanager.bind-host: %1$s
                    taskmanager.host: %1$s
                    """.formatted(address));
        } else {
            files.put(
                    "token",
                    cluster.kubectl(
                                    "create",
                                    "token",
                                    pod.at("/spec/serviceAccountName").asText())
                            .strip());
            files.put("ca.crt", Files.readString(cluster.certificate));
            files.put("namespace", "default");
        }
        Path filled = Files.createDirectory(folder.resolve(source.get("name").asText()));
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(filled.resolve(file.getKey()), file.getValue());
        }
        return filled;
    }

    private Map<String, String> secret(String name) throws IOException, InterruptedException {
        return cluster.get("secret/" + name)
                .get("data")
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        each -> new String(
                                Base64.getDecoder().decode(each.getValue().asText()), UTF_8)));
    }

    private Map<String, String> environment(JsonNode container, String address)
            throws IOException, InterruptedException {
        Map<String, String> variables = new HashMap<>(Map.of(
                "PATH", "/opt/flink/bin:/usr/bin:/bin",
                "KUBERNETES_SERVICE_HOST", "127.0.0.1",
                "KUBERNETES_SERVICE_PORT", "" + cluster.port,
                "AWS_EC2_METADATA_DISABLED", "true",
                "JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1"));
        for (JsonNode from : container.path("envFrom")) {
            variables.putAll(secret(from.at("/secretRef/name").asText()));
        }
        for (JsonNode variable : container.get("env")) {
            variables.put(
                    variable.get("name").asText(),
                    variable.has("valueFrom") ? address : variable.get("value").asText());
        }
        return variables;
    }

    /** As kill -9. */
    void kill(String address) {
        containers.values().stream()
                .filter(container -> container.address().equals(address))
                .findFirst()
                .orElseThrow()
                .process()
                .close();
    }

    boolean isEmpty() {
        return containers.isEmpty();
    }

    /** All that every pod has printed. */
    String logs() throws IOException {
        StringBuilder logs = new StringBuilder();
        for (ChildProcess process : all) {
            logs.append(process.out()).append(process.err());
        }
        return logs.toString();
    }

    @Override
    public void close() throws ExecutionException {
        try {
            if (loop.isDone()) {
                loop.get();
            }
            thread.shutdown();
            assertThat(thread.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            all.forEach(ChildProcess::close);
        }
    }
}
