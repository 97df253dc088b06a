package notescaping.it.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.local.Ports;
import notescaping.testing.Project;

/** A JobManager's REST API. */
public record FlinkRest(String host, int port) {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();
    private static final Set<String> ENDED = Set.of("FINISHED", "CANCELED", "FAILED");

    public FlinkRest(int port) {
        this(Ports.HOST, port);
    }

    public String page(String path) throws IOException {
        return Project.get("http://" + host + ":" + port + path);
    }

    public JsonNode get(String path) throws IOException {
        return Project.tree(page(path));
    }

    private JsonNode send(String method, String path, String body) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + host + ":" + port + path))
                .version(HttpClient.Version.HTTP_1_1)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        return Project.tree(
                CLIENT.send(request, HttpResponse.BodyHandlers.ofString()).body());
    }

    /** Returns once a checkpoint that began after this call has completed. */
    public void awaitCheckpoint(String job) {
        long now = System.currentTimeMillis();
        await("a checkpoint of " + job)
                .atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(200))
                .ignoreExceptions()
                .until(() -> get("/jobs/" + job + "/checkpoints")
                                .at("/latest/completed/trigger_timestamp")
                                .asLong()
                        > now);
    }

    /** Asks the adaptive scheduler for these parallelisms of the vertices, and returns them as Flink's setting for overrides. */
    public String rescale(String job, List<Integer> parallelisms) throws IOException, InterruptedException {
        JsonNode vertices = get("/jobs/" + job).get("vertices");
        String bounds = IntStream.range(0, parallelisms.size())
                .mapToObj(i -> "%s:{\"parallelism\":{\"lowerBound\":1,\"upperBound\":%d}}"
                        .formatted(vertices.get(i).get("id"), parallelisms.get(i)))
                .collect(joining(",", "{", "}"));
        assertThat(send("PUT", "/jobs/" + job + "/resource-requirements", bounds))
                .isEmpty();
        return IntStream.range(0, parallelisms.size())
                .mapToObj(i -> vertices.get(i).get("id").asText() + ":" + parallelisms.get(i))
                .collect(joining(","));
    }

    String status(String job) throws IOException {
        return get("/jobs/" + job + "/status").get("status").asText();
    }

    boolean hasEnded(String job) throws IOException {
        return ENDED.contains(status(job));
    }

    /** Returns how it ended. */
    public String awaitEnd(String job) throws IOException {
        await("the end of " + job).atMost(Topics.PATIENCE).ignoreExceptions().until(() -> hasEnded(job));
        return status(job);
    }

    /** Returns how it ended, which is another way if it had ended already. */
    public String cancel(String job) throws IOException, InterruptedException {
        startCancel(job);
        return awaitEnd(job);
    }

    public void startCancel(String job) throws IOException, InterruptedException {
        send("PATCH", "/jobs/" + job, "");
    }

    /** Returns the savepoint, whose transactions are committed. */
    public String stopWithSavepoint(String job, Path folder) throws IOException, InterruptedException {
        return endWithSavepoint(job, "/stop", "{\"targetDirectory\":\"file://" + folder + "\"}");
    }

    /** Returns the savepoint, whose transactions stay open: it commits nothing, and no checkpoint follows it. */
    String cancelWithSavepoint(String job, Path folder) throws IOException, InterruptedException {
        return endWithSavepoint(
                job, "/savepoints", "{\"cancel-job\":true,\"target-directory\":\"file://" + folder + "\"}");
    }

    /** A job that has taken a checkpoint may still restart, if that checkpoint's transaction has expired. */
    private String endWithSavepoint(String job, String path, String body) throws IOException, InterruptedException {
        JsonNode operation = trySavepoint(job, path, body);
        for (int retry = 0; retry < 3 && failureOf(operation).contains("CheckpointException"); retry++) {
            awaitCheckpoint(job);
            operation = trySavepoint(job, path, body);
        }
        if (!operation.has("location")) {
            throw new AssertionError("No savepoint: " + failureOf(operation));
        }
        awaitEnd(job);
        return operation.get("location").asText();
    }

    private JsonNode trySavepoint(String job, String path, String body) throws IOException, InterruptedException {
        String trigger =
                send("POST", "/jobs/" + job + path, body).get("request-id").asText();
        return await().atMost(Topics.PATIENCE)
                .until(() -> get("/jobs/" + job + "/savepoints/" + trigger), state -> state.hasNonNull("operation"))
                .get("operation");
    }

    private static String failureOf(JsonNode operation) {
        return operation.at("/failure-cause/stack-trace").asText();
    }

    /** The stack traces of the job's latest failures. */
    public String failures(String job) throws IOException {
        return get("/jobs/" + job + "/exceptions")
                .requiredAt("/exceptionHistory/entries")
                .valueStream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(entry), entry.path("concurrentExceptions").valueStream()))
                .map(failure -> failure.required("stacktrace").asText())
                .collect(joining("\n"));
    }

    /** One of the source's own metrics, summed over its subtasks. Throws until Flink has fetched it. */
    public long sourceMetric(String job, String name) throws IOException {
        String metrics = "/jobs/" + job + "/vertices/"
                + get("/jobs/" + job).at("/vertices/0/id").asText() + "/subtasks/metrics";
        for (String id : Project.tree(page(metrics)).findValuesAsText("id")) {
            if (id.endsWith(".escape." + name)) {
                JsonNode sum = Project.tree(page(metrics + "?get=" + id)).at("/0/sum");
                assertThat(sum.isNumber()).as("%s has a value", id).isTrue();
                return sum.asLong();
            }
        }
        throw new AssertionError("The source reports no metric named " + name);
    }
}
