package notescaping.local;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Flink's MiniCluster, with its web UI. */
public record LocalFlink(MiniCluster cluster) implements AutoCloseable {

    /** Returns the settings of a cluster that listens only on loopback, and writes only in this folder. */
    public static Configuration config(Path scratch, int uiPort) {
        Configuration config = new Configuration();
        config.set(JobManagerOptions.ADDRESS, Ports.HOST);
        config.set(JobManagerOptions.BIND_HOST, Ports.HOST);
        config.set(TaskManagerOptions.HOST, Ports.HOST);
        config.set(TaskManagerOptions.BIND_HOST, Ports.HOST);
        config.set(RestOptions.ADDRESS, Ports.HOST);
        config.set(RestOptions.BIND_ADDRESS, Ports.HOST);
        config.set(RestOptions.BIND_PORT, Integer.toString(uiPort));
        config.set(CoreOptions.TMP_DIRS, scratch.toString());
        config.set(WebOptions.TMP_DIR, scratch.toString());
        // On closing, Flink waits this long for a client to fetch the result of a savepoint request.
        config.set(RestOptions.ASYNC_OPERATION_STORE_DURATION, Duration.ofSeconds(10));
        // Any web page could otherwise post a jar to this port and have it run.
        config.set(WebOptions.SUBMIT_ENABLE, false);
        return config;
    }

    public static LocalFlink start(Configuration config) throws Exception {
        MiniCluster cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(Ports.HOST)
                .setNumSlotsPerTaskManager(config.getOptional(TaskManagerOptions.NUM_TASK_SLOTS)
                        .orElse(config.get(CoreOptions.DEFAULT_PARALLELISM)))
                .build());
        cluster.start();
        // Closing can hang while the dispatcher and the resource manager are still being elected, so wait for both.
        cluster.requestClusterOverview().get();
        return new LocalFlink(cluster);
    }

    public LocalJob submit(StreamGraph graph) throws ExecutionException, InterruptedException {
        return new LocalJob(cluster, cluster.submitJob(graph).get().getJobID());
    }

    public URI webUi() {
        return cluster.getRestAddress().join();
    }

    @Override
    public void close() {
        cluster.closeAsync().join();
    }
}
