package notescaping.it.connect;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ChildProcess;
import notescaping.testing.Project;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The clients of docs/clients.md that are not written in Java. They read the outputs under each compression. */
@Tag("connect")
class OtherClientsIT {
    private static List<String> run(String... command) throws IOException, InterruptedException {
        try (ChildProcess process = new ChildProcess(Project.ROOT, Map.of(), List.of(command))) {
            return process.succeed().lines().toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "lz4", "zstd"})
    void thePythonRecipeAndKcatGetTheAnswer(String compression) throws Exception {
        try (Topics topics = Topics.created(2, Topics.STOCK_LIMIT);
                TestJob job = TestJob.start(topics, "-X", "compression.type=" + compression)) {
            String broker = topics.client().get("bootstrap.servers").toString();
            job.awaitRunning();

            assertThat(run(
                            System.getProperty("python", "/usr/bin/python3"),
                            "docs/recipes/client.py",
                            broker,
                            topics.cases,
                            topics.results,
                            topics.deadLetters))
                    .containsExactly("6 by [1]");
            assertThat(run("kcat", "-C", "-b", broker, "-t", topics.results, "-e", "-q"))
                    .singleElement()
                    .asString()
                    .contains("\"answer\":\"6\"");
        }
    }
}
