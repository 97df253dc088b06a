package notescaping.bench.rivals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import notescaping.job.EscapeJob;
import notescaping.local.LocalFlink;
import notescaping.options.JobCommand;
import notescaping.options.JobSettings;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job, one of its rivals, or the floor. Each has two workers, commits once a second, and runs until its process is ended. */
public enum Contender {
    JOB,
    STOCK_FLINK,
    KAFKA_STREAMS,
    FLOOR;

    private static final int WORKERS = 2;

    /** Takes the contender's name, a folder for its files, and then the job's options. */
    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[1]);
        JobSettings settings =
                JobCommand.parse(Arrays.copyOfRange(args, 2, args.length)).orElseThrow();
        switch (valueOf(args[0])) {
            case JOB -> runOnFlink(folder, env -> EscapeJob.define(env, settings));
            case STOCK_FLINK -> runOnFlink(folder, env -> StockFlinkJob.define(env, settings.kafka()));
            case KAFKA_STREAMS -> StreamsApp.start(settings.kafka(), folder, WORKERS);
            case FLOOR -> FloorLoop.start(settings.kafka(), WORKERS);
        }
    }

    private static void runOnFlink(Path folder, Consumer<StreamExecutionEnvironment> define) throws Exception {
        Configuration config = LocalFlink.config(folder, 0);
        config.set(CoreOptions.DEFAULT_PARALLELISM, WORKERS);
        config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, folder.toUri().toString());
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
        define.accept(env);
        try (LocalFlink flink = LocalFlink.start(config)) {
            flink.submit(env.getStreamGraph()).awaitFinish();
        }
    }
}
