package notescaping.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies point one way: bench, cli, flink, core. */
class ModulesTest {

    @ParameterizedTest
    @CsvSource({"core, ''", "flink, core", "cli, core flink", "bench, core flink cli"})
    void aModuleDependsOnlyOnThoseBelowIt(String module, String below) {
        String dependencies = Project.read("job/" + module + "/pom.xml").split("<dependencies>", 2)[1];

        assertThat(Pattern.compile("<artifactId>escape-(\\w+)")
                        .matcher(dependencies)
                        .results()
                        .map(match -> match.group(1)))
                .containsExactlyInAnyOrder(below.isEmpty() ? new String[0] : below.split(" "));
    }

    @Test
    void coreKnowsNeitherFlinkNorKafka() throws IOException {
        try (Stream<Path> files = Files.walk(Project.ROOT.resolve("job/core/src/main"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(source -> assertThat(source).content().doesNotContain("org.apache."));
        }
        assertThat(Project.read("job/core/pom.xml")).doesNotContain("org.apache.");
    }
}
