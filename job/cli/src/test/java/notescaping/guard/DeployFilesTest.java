package notescaping.guard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import notescaping.job.EscapeJob;
import notescaping.options.JobCommand;
import notescaping.options.JobSettings;
import notescaping.testing.Project;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployFilesTest {

    private static List<String> strings(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    @Test
    void kubernetesHasTheSameAlerts() {
        assertThat(Project.tree(Project.read("deploy/kubernetes/base/alerts.yaml"))
                        .get("spec"))
                .isEqualTo(Project.tree(Project.read("deploy/alerts.yaml")));
    }

    @Test
    void theKubernetesJobsArgumentsParseAndItsSettingsPassTheChecks(@TempDir Path secret) throws IOException {
        JsonNode spec = Project.tree(Project.read("deploy/kubernetes/base/flink-deployment.yaml"))
                .get("spec");
        Files.writeString(secret.resolve("client.properties"), "bootstrap.servers=kafka:9093");
        String mount = spec.at("/podTemplate/spec/containers/0/volumeMounts/1/mountPath")
                .asText();
        Configuration flink = new Configuration();
        spec.get("flinkConfiguration").forEachEntry((key, value) -> flink.setString(key, value.asText()));

        JobSettings settings = JobCommand.parse(strings(spec.at("/job/args")).stream()
                        .map(argument -> argument.replace(mount, secret.toString()))
                        .toArray(String[]::new))
                .orElseThrow();

        EscapeJob.define(new StreamExecutionEnvironment(flink), settings);

        assertThat(settings.kafka().bootstrapServers()).isEqualTo("kafka:9093");
        assertThat(Project.read("deploy/Dockerfile"))
                .contains("FROM flink:"
                        + Project.read("deploy/kubernetes/s3/kustomization.yaml")
                                .replaceAll("(?s).*presto-([\\d.]+)\\.jar.*", "$1"));
        assertThat(spec.at("/job/entryClass").asText()).isEqualTo(EscapeJob.class.getName());
        assertThat(Project.read("deploy/Dockerfile"))
                .contains(spec.requiredAt("/job/jarURI").asText().replace("local://", ""));
    }
}
