package notescaping.it.production;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.local.Ports;
import notescaping.testing.Project;

/** Kubernetes' API server with RBAC, its etcd, and the controllers that turn a Deployment into pods. */
final class ControlPlane implements AutoCloseable {
    final Path folder = Project.scratch("kubernetes");
    final int port = Ports.free();
    final Path certificate = folder.resolve("certificates/apiserver.crt");
    final Path kubeconfig = folder.resolve("kubeconfig");
    final ChildProcess apiServer;

    private final Deque<ChildProcess> running = new ArrayDeque<>();

    ControlPlane() throws Exception {
        String etcd = "http://127.0.0.1:" + Ports.free();
        start(
                "etcd",
                "--data-dir=etcd --unsafe-no-fsync --listen-client-urls=%1$s --advertise-client-urls=%1$s --listen-peer-urls=http://127.0.0.1:%2$d"
                        .formatted(etcd, Ports.free()));
        writeCredentials();
        // The etcd that conda-forge has is too old to serve the watch cache.
        apiServer = start("kube-apiserver", """
                --etcd-servers=%s --bind-address=127.0.0.1 --advertise-address=127.0.0.1 --secure-port=%d
                --endpoint-reconciler-type=none --cert-dir=certificates --token-auth-file=tokens --authorization-mode=RBAC
                --service-account-issuer=test --service-account-key-file=key.pem --service-account-signing-key-file=key.pem
                --service-cluster-ip-range=127.0.2.0/24 --enable-admission-plugins=OwnerReferencesPermissionEnforcement
                --watch-cache=false --feature-gates=WatchList=false
                """.formatted(etcd, port));
        await().atMost(Topics.PATIENCE)
                .until(() -> call("get", "--raw", "/readyz").awaitExit() == 0);
        start("kube-controller-manager", """
                --kubeconfig=kubeconfig --secure-port=0 --leader-elect=false
                --controllers=deployment-controller,replicaset-controller,garbage-collector-controller,serviceaccount-controller
                """);
        defineCustomResources();
    }

    private void writeCredentials() throws Exception {
        String token = UUID.randomUUID().toString();
        Files.writeString(folder.resolve("tokens"), token + ",admin,1,system:masters\n");
        byte[] key = KeyPairGenerator.getInstance("RSA")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        Files.writeString(
                folder.resolve("key.pem"),
                "-----BEGIN %2$s-----\n%s\n-----END %2$s-----\n"
                        .formatted(Base64.getMimeEncoder().encodeToString(key), "PRIVATE KEY"));
        Files.writeString(kubeconfig, """
                apiVersion: v1
                kind: Config
                clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: "%s"}}]
                users: [{name: admin, user: {token: "%s"}}]
                contexts: [{name: test, context: {cluster: test, user: admin, namespace: default}}]
                current-context: test
                """.formatted(port, certificate, token));
    }

    /** {@code -Dproduction.crds=FOLDER} names the operators' own definitions. Without them, any fields are accepted. */
    private void defineCustomResources() throws Exception {
        String open = """
                apiVersion: apiextensions.k8s.io/v1
                kind: CustomResourceDefinition
                metadata: {name: %2$ss.%3$s}
                spec:
                  group: %3$s
                  scope: Namespaced
                  names: {kind: %1$s, plural: %2$ss}
                  versions:
                    - {name: %4$s, served: true, storage: true,
                       schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}
                ---
                """;
        Path definitions = Files.writeString(
                folder.resolve("definitions.yaml"),
                open.formatted("FlinkDeployment", "flinkdeployment", "flink.apache.org", "v1beta1")
                        + open.formatted("PodMonitor", "podmonitor", "monitoring.coreos.com", "v1")
                        + open.formatted("PrometheusRule", "prometheusrule", "monitoring.coreos.com", "v1"));
        kubectl("create", "-f", System.getProperty("production.crds", definitions.toString()));
        // kubectl fails at once on a definition that has no conditions yet.
        await().atMost(Topics.PATIENCE)
                .until(() -> call("wait", "--for=condition=established", "crd", "--all")
                                .awaitExit()
                        == 0);
    }

    private ChildProcess start(String program, String arguments) throws IOException {
        running.push(
                Parts.start(folder, Map.of(), program, List.of(arguments.strip().split("\\s+"))));
        return running.peek();
    }

    ChildProcess call(String... arguments) throws IOException {
        return Parts.start(
                folder,
                Map.of("KUBECONFIG", kubeconfig.toString(), "KUBECACHEDIR", folder + "/cache"),
                "kubectl",
                List.of(arguments));
    }

    String kubectl(String... arguments) throws IOException, InterruptedException {
        return call(arguments).succeed();
    }

    JsonNode get(String what) throws IOException, InterruptedException {
        return Project.tree(kubectl("get", what, "--output=json"));
    }

    @Override
    public void close() {
        running.forEach(ChildProcess::close);
    }
}
