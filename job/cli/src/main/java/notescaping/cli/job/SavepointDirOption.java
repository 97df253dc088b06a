package notescaping.cli.job;

import java.util.Optional;
import notescaping.remote.FlinkSettings;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says where the running job's savepoint goes. */
final class SavepointDirOption {
    @Option(
            names = "--savepoint-dir",
            paramLabel = "DIR",
            description =
                    "Where the running job's savepoint goes: a folder that every node can reach. Default: the cluster's own.")
    private @Nullable String folder;

    boolean isGiven() {
        return folder != null;
    }

    /** Returns the folder from --savepoint-dir, or else from -D. */
    Optional<String> value(FlinkSettings settings) {
        return Optional.ofNullable(folder)
                .or(() -> Configuration.fromMap(settings.given()).getOptional(CheckpointingOptions.SAVEPOINT_DIRECTORY))
                .map(path -> FlinkOptions.onCluster("--savepoint-dir", path));
    }
}
