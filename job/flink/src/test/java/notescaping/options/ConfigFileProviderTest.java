package notescaping.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.flink.util.InstantiationUtil;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigFileProviderTest {
    private static final String LOGIN = "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nsasl.username=ann\n";

    @TempDir
    Path folder;

    private JobSettings settings(String file, String... more) throws IOException {
        Path config = Files.writeString(folder.resolve("client.properties"), file);
        return JobCommand.parse(
                        Stream.concat(Stream.of("--reread-credentials", "--kafka-config=" + config), Stream.of(more))
                                .toArray(String[]::new))
                .orElseThrow()
                .forGraph();
    }

    @Test
    void theGraphHoldsNoSecretAndEachNewClientReadsTheFileAgain() throws IOException {
        JobSettings settings = settings(
                LOGIN
                        + "sasl.password=hunter2\nbasic.auth.user.info=ann:hunter2\nour.login=hunter2\nlinger.ms=7\nmax.message.bytes=8");
        assertThat(new String(InstantiationUtil.serializeObject(settings), UTF_8))
                .doesNotContain("hunter2");
        assertThat(settings.kafka().number("linger.ms", 0)).isEqualTo(7);
        assertThat(settings.kafka().number("max.message.bytes", 0)).isEqualTo(8);

        Files.writeString(folder.resolve("client.properties"), LOGIN + "sasl.password=rotated\nour.login=too");
        AdminClientConfig client = new AdminClientConfig(settings.kafka().admin());
        assertThat(client.getPassword("sasl.jaas.config").value()).contains("rotated");
        assertThat(client.originals()).containsEntry("our.login", "too");

        Files.writeString(folder.resolve("client.properties"), "our.login=too");
        assertThatThrownBy(() -> new AdminClientConfig(settings.kafka().admin()))
                .hasMessageContaining("lacks sasl.jaas.config");
    }

    @Test
    void aSecretThatIsNotInTheFileIsRefused() {
        assertThatThrownBy(() -> settings(LOGIN, "-Xsasl.password=hunter2"))
                .hasMessageContaining("needs the whole login in")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> settings("", "-Xssl.key.password=hunter2"))
                .hasMessageContaining("can't find ssl.key.password")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> JobCommand.parse("--reread-credentials")).hasMessageContaining("needs --kafka-config");
    }
}
