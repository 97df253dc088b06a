package notescaping.it.production;

import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.local.Ports;
import notescaping.testing.Project;

/** SeaweedFS, with one user. */
final class S3Server implements AutoCloseable {
    static final String USER = "flink";
    static final String KEY = "s3-s3cret";

    final ChildProcess process;

    private final Path folder = Project.scratch("s3");
    private final int port = Ports.free();
    private final int filer = Ports.free();

    S3Server() throws Exception {
        Files.writeString(folder.resolve("users.json"), """
                {"identities": [{"name": "%1$s", "actions": ["Read", "Write", "List"],
                  "credentials": [{"accessKey": "%1$s", "secretKey": "%2$s"}]}]}
                """.formatted(USER, KEY));
        List<String> arguments = new ArrayList<>(List.of(
                "server",
                "-dir=.",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=64",
                "-volume.max=100",
                "-s3",
                "-s3.config=users.json",
                "-s3.port.iceberg=0",
                "-s3.port=" + port,
                "-filer.port=" + filer));
        Stream.of(
                        "master.port",
                        "volume.port",
                        "master.port.grpc",
                        "volume.port.grpc",
                        "filer.port.grpc",
                        "s3.port.grpc")
                .forEach(name -> arguments.add("-" + name + "=" + Ports.free()));
        process = Parts.start(folder, Map.of(), "weed", arguments);
    }

    String endpoint() {
        return "http://127.0.0.1:" + port;
    }

    /** A bucket is a folder of the filer. */
    void createBucket(String name) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + filer + "/buckets/" + name + "/"))
                .POST(HttpRequest.BodyPublishers.noBody())
                .build();
        await().atMost(Topics.PATIENCE)
                .ignoreExceptions()
                .until(() -> HttpClient.newHttpClient()
                                .send(request, HttpResponse.BodyHandlers.discarding())
                                .statusCode()
                        == 201);
    }

    @Override
    public void close() {
        process.close();
    }
}
