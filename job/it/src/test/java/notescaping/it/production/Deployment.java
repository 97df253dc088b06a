package notescaping.it.production;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.it.rig.FlinkRest;
import notescaping.testing.Project;
import org.apache.flink.api.common.JobID;

/**
 * An overlay of deploy/kubernetes, applied to a control plane. It stands in for the Flink Kubernetes Operator: like that,
 * it turns the FlinkDeployment into Flink's settings, and has Flink's own client create the application's cluster.
 */
final class Deployment implements AutoCloseable {
    final ControlPlane cluster = new ControlPlane();

    private final Path image = Parts.flinkHome();
    final Node node = new Node(cluster, image);

    private String job;

    /** @param settings Flink's settings to patch in, as YAML */
    Deployment(String base, String settings) throws Exception {
        Path overlay = Project.scratch("overlay");
        Files.writeString(overlay.resolve("kustomization.yaml"), """
                resources: [%s]
                images: [{name: escape-job, newName: ours/escape-job}]
                patches:
                  - patch: |
                      apiVersion: flink.apache.org/v1beta1
                      kind: FlinkDeployment
                      metadata: {name: escape}
                      spec: {flinkConfiguration: {%s}}
                """.formatted(
                        overlay.relativize(Project.ROOT.resolve("deploy/kubernetes/" + base)), settings));
        cluster.kubectl("apply", "--validate=strict", "-k", overlay.toString());
    }

    /** Creates or replaces a Secret. */
    void setSecret(String name, Map<String, String> data) throws Exception {
        cluster.kubectl("delete", "secret", name, "--ignore-not-found");
        cluster.kubectl(Stream.concat(
                        Stream.of("create", "secret", "generic", name),
                        data.entrySet().stream().map(each -> "--from-literal=" + each))
                .toArray(String[]::new));
    }

    /** Starts a new job, from a savepoint if there is one. */
    void start(Optional<String> savepoint) throws Exception {
        job = new JobID().toString();
        deploy(savepoint);
    }

    private void deploy(Optional<String> savepoint) throws Exception {
        JsonNode spec = cluster.get("flinkdeployment/escape").get("spec");
        assertThat(spec.get("image").asText()).startsWith("ours/");
        Path template = Files.writeString(
                cluster.folder.resolve("pod.yaml"),
                "{\"apiVersion\":\"v1\",\"kind\":\"Pod\",\"spec\":" + spec.at("/podTemplate/spec") + "}");
        List<String> command =
                new ArrayList<>(List.of(image + "/bin/flink", "run", "--target", "kubernetes-application"));
        Map.of(
                        "kubernetes.container.image.ref", "/image",
                        "kubernetes.service-account", "/serviceAccount",
                        "kubernetes.jobmanager.replicas", "/jobManager/replicas",
                        "jobmanager.memory.process.size", "/jobManager/resource/memory",
                        "taskmanager.memory.process.size", "/taskManager/resource/memory",
                        "kubernetes.taskmanager.cpu.amount", "/taskManager/resource/cpu",
                        "parallelism.default", "/job/parallelism")
                .forEach((setting, field) -> command.add(
                        "-D" + setting + "=" + spec.requiredAt(field).asText()));
        Stream.of(
                        "kubernetes.cluster-id=escape",
                        "kubernetes.config.file=" + cluster.kubeconfig,
                        "kubernetes.pod-template-file.default=" + template,
                        "$internal.pipeline.job-id=" + job,
                        "pipeline.name=escape",
                        "execution.shutdown-on-application-finish=false",
                        "execution.submit-failed-job-on-application-error=true",
                        "execution.checkpointing.externalized-checkpoint-retention=RETAIN_ON_CANCELLATION",
                        "job-result-store.delete-on-commit=false",
                        "job-result-store.storage-path="
                                + spec.at("/flinkConfiguration/high-availability.storageDir")
                                        .asText() + "/job-result-store/escape/" + UUID.randomUUID())
                .forEach(setting -> command.add("-D" + setting));
        savepoint.ifPresent(path -> command.add("-Dexecution.state-recovery.path=" + path));
        spec.get("flinkConfiguration").forEachEntry((key, value) -> command.add("-D" + key + "=" + value.asText()));
        command.addAll(List.of(
                "--class",
                spec.at("/job/entryClass").asText(),
                spec.at("/job/jarURI").asText()));
        spec.at("/job/args").forEach(argument -> command.add(argument.asText()));
        new ChildProcess(cluster.folder, Map.of(), command).succeed();
    }

    String job() {
        return job;
    }

    /** The REST API of the JobManager that holds the lease. */
    FlinkRest leader() {
        return await("a leader")
                .atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofSeconds(1))
                .ignoreExceptions()
                .until(
                        () -> {
                            String entry = cluster.get("configmap/escape-cluster-config-map")
                                    .requiredAt("/data/org.apache.flink.k8s.leader.restserver")
                                    .asText();
                            URI address = URI.create(entry.substring(entry.indexOf("http")));
                            FlinkRest rest = new FlinkRest(address.getHost(), address.getPort());
                            return rest.get("/jobs").toString().contains(job) ? rest : null;
                        },
                        Objects::nonNull);
    }

    /** The address of the other JobManager, once it answers. One that has lost its lease is started again. */
    String standby() {
        return await("a standby")
                        .atMost(Duration.ofMinutes(3))
                        .pollInterval(Duration.ofSeconds(1))
                        .ignoreExceptions()
                        .until(
                                () -> {
                                    String host = otherJobManager();
                                    return new FlinkRest(host, 8081)
                                                    .get("/jobs")
                                                    .has("jobs")
                                            ? host
                                            : null;
                                },
                                Objects::nonNull)
                + ":8081";
    }

    private String otherJobManager() throws Exception {
        String leader = leader().host();
        return cluster.get("pods")
                .get("items")
                .valueStream()
                .filter(pod -> pod.at("/metadata/labels/component").asText().equals("jobmanager"))
                .map(pod -> pod.at("/status/podIP").asText())
                .filter(address -> !address.equals(leader))
                .findFirst()
                .orElseThrow();
    }

    /** The operator's upgradeMode "savepoint", which also deletes the data of high availability. */
    void upgrade(String savepoint, int parallelism) throws Exception {
        cluster.kubectl(
                "patch",
                "flinkdeployment",
                "escape",
                "--type=merge",
                "--patch=spec: {job: {parallelism: " + parallelism + "}}");
        deleteCluster();
        cluster.kubectl("delete", "configmap", "--selector=app=escape", "--ignore-not-found");
        start(Optional.of(savepoint));
    }

    /** Its upgradeMode "last-state". */
    void upgradeFromLastCheckpoint() throws Exception {
        deleteCluster();
        // Without its stored graph, the job is built again by the new jar.
        cluster.kubectl(
                "patch",
                "configmap",
                "escape-cluster-config-map",
                "--type=json",
                "--patch=[{op: remove, path: /data/executionPlan-" + job + "}]");
        deploy(Optional.of("KUBERNETES_OPERATOR_LAST_STATE")); // No such path, so that a lost checkpoint fails the job.
    }

    /** As the autoscaler does it: in place, and in the settings for the next upgrade. */
    void rescale(List<Integer> parallelisms) throws Exception {
        String overrides = leader().rescale(job, parallelisms);
        cluster.kubectl(
                "patch",
                "flinkdeployment",
                "escape",
                "--type=merge",
                "--patch=spec: {flinkConfiguration: {pipeline.jobvertex-parallelism-overrides: '" + overrides + "'}}");
    }

    private void deleteCluster() throws Exception {
        cluster.kubectl("delete", "deployment", "escape", "--cascade=foreground");
        await().atMost(Topics.PATIENCE).until(node::isEmpty);
    }

    @Override
    public void close() throws ExecutionException {
        try (cluster) {
            node.close();
        }
    }
}
