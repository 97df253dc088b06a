package notescaping.it.production;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.local.Ports;
import notescaping.testing.Project;

/** MinIO. SeaweedFS 4.18 reports a savepoint's folder as a file, so that Flink can't restore it. */
final class S3Server implements AutoCloseable {
    static final String USER = "flink";
    static final String KEY = "s3-s3cret";

    final ChildProcess process;

    private final Path folder = Project.scratch("s3");
    private final int port = Ports.free();

    S3Server() throws IOException {
        process = Parts.start(
                folder,
                Map.of(
                        "MINIO_ROOT_USER",
                        USER,
                        "MINIO_ROOT_PASSWORD",
                        KEY,
                        "MINIO_UPDATE",
                        "off",
                        "MINIO_BROWSER",
                        "off",
                        "HOME",
                        folder.toString()),
                "minio",
                List.of("server", "--address", "127.0.0.1:" + port, "data"));
    }

    String endpoint() {
        return "http://127.0.0.1:" + port;
    }

    void createBucket(String name) {
        List<String> put = List.of(
                "curl",
                "--fail",
                "--noproxy",
                "*",
                "-XPUT",
                "--aws-sigv4",
                "aws:amz:us-east-1:s3",
                "--user",
                USER + ":" + KEY,
                endpoint() + "/" + name);
        await().atMost(Topics.PATIENCE).until(() -> new ChildProcess(folder, Map.of(), put).awaitExit() == 0);
    }

    @Override
    public void close() {
        process.close();
    }
}
