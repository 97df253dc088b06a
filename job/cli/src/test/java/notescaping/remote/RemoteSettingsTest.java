package notescaping.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import notescaping.setup.SetupException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteSettingsTest {
    @ParameterizedTest
    @CsvSource({
        "flink:8081, http://flink:8081",
        "http://flink:8081/#/job/running, http://flink:8081",
        "HTTPS://proxy/flink/, https://proxy:443/flink",
        "http://[::1]:8081, http://[::1]:8081"
    })
    void anAddressIsAHostAndPortOrAPageOfTheWebUi(String given, String understood) {
        assertThat(FlinkAddress.parse(given)).hasToString(understood);
    }

    @ParameterizedTest
    @CsvSource({
        "flink, such as flink:8081",
        "ftp://flink:8081, the address of Flink's web UI",
        "flink:80810, the address of Flink's web UI",
        "http://me:hunter2@flink:8081, takes no login",
        "http://me:hunter2 @flink:8081, the address of Flink's web UI"
    })
    void aBadAddressIsRefusedAndNotRepeated(String given, String message) {
        assertThatThrownBy(() -> FlinkAddress.parse(given))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void theJobGetsTheClustersSettingsUnderTheUsersAndNoneOfTheClients() {
        FlinkSettings settings =
                new FlinkSettings(Map.of("parallelism.default", "4", "security.ssl.rest.truststore-password", "x"));
        Map<String, String> cluster = Map.of(
                "parallelism.default", "1",
                "execution.checkpointing.interval", "9 s",
                "state.backend.secret", "******",
                "jobmanager.rpc.port", "6123");

        assertThat(settings.forJob(cluster).toMap())
                .isEqualTo(Map.of("parallelism.default", "4", "execution.checkpointing.interval", "9 s"));
        assertThat(settings.forClient(null).keySet()).containsExactly("security.ssl.rest.truststore-password");
    }

    @Test
    void aClusterThatGrowsOrAdaptsNeedsNoSlotsInAdvance() {
        assertThat(SessionCluster.needsAllSlots(Map.of("execution.target", "remote")))
                .isTrue();
        assertThat(SessionCluster.needsAllSlots(Map.of("execution.target", "kubernetes-session")))
                .isFalse();
        assertThat(SessionCluster.needsAllSlots(Map.of("jobmanager.scheduler", "Adaptive")))
                .isFalse();
    }

    @Test
    void onlyAClusterOfAKnownMinorReleaseIsSubmittedTo() {
        assertThatCode(() -> SessionCluster.requireKnownRelease("2.3.0")).doesNotThrowAnyException();
        assertThatThrownBy(() -> SessionCluster.requireKnownRelease("2.20.0")).hasMessageContaining("'flink run'");
    }
}
