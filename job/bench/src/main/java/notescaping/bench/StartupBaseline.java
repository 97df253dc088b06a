package notescaping.bench;

import java.nio.file.Path;
import java.util.Map;
import notescaping.local.LocalFlink;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The baselines for start-up time: a bare broker until it is up, or a MiniCluster until a trivial job has run. Neither
 * shuts down.
 */
public final class StartupBaseline {
    private StartupBaseline() {}

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[1]);
        if (args[0].equals("broker")) {
            LocalKafka.start(folder, Ports.free(), Map.of());
        } else {
            Configuration config = LocalFlink.config(folder, 0);
            StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
            env.fromSequence(1, 1).print();
            LocalFlink.start(config).submit(env.getStreamGraph()).awaitFinish();
        }
        Runtime.getRuntime().halt(0);
    }
}
