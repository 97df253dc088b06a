package notescaping.remote;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import org.jspecify.annotations.Nullable;

/** The user's Flink settings, of which some are for the REST client and the rest for the job. */
public record FlinkSettings(Map<String, String> given) {
    private static final Pattern CLIENT_SETTING = Pattern.compile("(rest|security\\.ssl)\\..*");

    /** The settings that affect the job's defaults and checks, or that Flink builds into the graph. */
    private static final Pattern GRAPH_SETTING = Pattern.compile(
            "(execution\\.(?!job-listeners)|pipeline\\.|parallelism\\.|restart-strategy|jobmanager\\.scheduler$|state\\.|high-availability(\\.type)?$).*");

    /** With a folder of Flink's settings, its stores and their passwords need not be on the command line. */
    Configuration forClient(@Nullable String confDir) {
        Map<String, String> client = new HashMap<>();
        if (confDir != null && Files.isRegularFile(Path.of(confDir, GlobalConfiguration.FLINK_CONF_FILENAME))) {
            client.putAll(GlobalConfiguration.loadConfiguration(confDir).toMap());
            client.keySet()
                    .removeIf(name ->
                            !name.startsWith("security.ssl.") || name.matches("security\\.ssl\\.(rest\\.)?enabled"));
        }
        client.putAll(given);
        client.keySet().removeIf(CLIENT_SETTING.asMatchPredicate().negate());
        return Configuration.fromMap(client);
    }

    /**
     * Takes the cluster's graph settings, as "flink run" would from config.yaml, except sensitive ones, which the
     * JobManager masks. Then adds the user's settings, except those for the REST client.
     */
    Configuration forJob(Map<String, String> cluster) {
        Map<String, String> job = new HashMap<>(cluster);
        job.keySet().removeIf(name -> !GRAPH_SETTING.matcher(name).matches() || GlobalConfiguration.isSensitive(name));
        job.putAll(given);
        job.keySet().removeIf(CLIENT_SETTING.asMatchPredicate());
        return Configuration.fromMap(job);
    }

    /** Leaves out the values, which may be secrets. */
    @Override
    public String toString() {
        return given.keySet().toString();
    }
}
