package notescaping.cli.job;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import notescaping.remote.FlinkAddress;
import notescaping.remote.FlinkSettings;
import notescaping.remote.RemoteFlink;
import notescaping.setup.SetupException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say where Flink is, and what settings to use. */
final class FlinkOptions {
    @Option(
            names = "--flink",
            paramLabel = "URL",
            description = "The address of Flink's web UI. Default: ${DEFAULT-VALUE}.")
    private String address = "http://localhost:8081";

    @Option(names = "-D", paramLabel = "KEY=VALUE", description = "A Flink setting, over the cluster's own.")
    private Map<String, String> settings = new HashMap<>();

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    RemoteFlink connect() {
        return new RemoteFlink(FlinkAddress.parse(address), settings(Map.of()));
    }

    /** Returns the settings of -D, overridden by {@code more}. */
    FlinkSettings settings(Map<String, String> more) {
        Map<String, String> all = new HashMap<>(settings);
        all.putAll(more);
        return new FlinkSettings(all);
    }

    /** Whether --flink is on the command line, and not just in a variable. */
    boolean isTyped() {
        return command.commandLine().getParseResult().hasMatchedOption("--flink");
    }

    /** Makes a local path absolute. The cluster would resolve a relative one against its own working directory. */
    static String onCluster(String option, String path) {
        if (path.isBlank()) {
            throw new SetupException(option + " is empty; give a path, or leave the option out");
        }
        return path.matches("(?s)[a-zA-Z][\\w+.-]*:.*")
                ? path
                : Path.of(path).toAbsolutePath().normalize().toString();
    }
}
