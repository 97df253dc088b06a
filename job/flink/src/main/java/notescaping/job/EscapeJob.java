package notescaping.job;

import java.util.Optional;
import notescaping.job.connector.CheckpointReport;
import notescaping.job.connector.OperatorFactory;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.sink.OutcomesSink;
import notescaping.job.solve.SolveOperator;
import notescaping.job.source.CasesSource;
import notescaping.job.source.Scheduling;
import notescaping.job.upload.UploadStore;
import notescaping.options.GivenOptions;
import notescaping.options.JobCommand;
import notescaping.options.JobSettings;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.PartitionTransformation;
import org.apache.flink.util.function.SerializableFunction;

/**
 * The job's graph.
 *
 * <pre>
 * cases ─▶ Kafka source ─▶ keyBy ─▶ solve ─▶ one Kafka sink ─┬▶ results
 *          raw bytes,               join parts,              └▶ dead letters
 *          never throws             read, check, sweep
 * </pre>
 *
 * Raw bytes cross the one shuffle, so reading and solving scale with Flink's parallelism and not with the number of
 * partitions. One sink writes both topics, so results and dead letters commit together. Savepoints depend on the uids.
 */
public final class EscapeJob {
    /**
     * The serializers of the uploads' state. They must stay in this package, because savepoints hold their class names.
     */
    public static final UploadStore.Serializers UPLOAD_STATE =
            new UploadStore.Serializers(new UploadSerializer(), new KafkaRecordSerializer());

    private static final String SOLVE_UID = "solve";

    private EscapeJob() {}

    public static void main(String[] args) throws Exception {
        Optional<JobSettings> settings = JobCommand.parse(args);
        if (settings.isPresent()) {
            StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
            GivenOptions stateSettings = JobLabels.stateSettingsIn(env.getConfiguration());
            define(env, settings.get());
            if (env.getConfiguration().get(DeploymentOptions.PROGRAM_CONFIG_ENABLED)) {
                env.configure(JobLabels.of(settings.get(), stateSettings).addedTo(env.getConfiguration()));
            }
            env.execute();
        }
    }

    /** Checks the set-up, fills in the Flink settings that were left unset, and adds the graph to the environment. */
    @Internal
    public static void define(StreamExecutionEnvironment env, JobSettings settings) {
        define(env, settings, checked -> new SolveOperator(checked, UPLOAD_STATE));
    }

    /** The same with another operator in place of the solver, for tests. */
    public static void define(
            StreamExecutionEnvironment env, JobSettings given, SerializableFunction<JobSettings, SolveOperator> solve) {
        env.configure(FlinkDefaults.missingFrom(env.getConfiguration(), given.exactlyOnce(), PreflightChecks::warn));
        JobSettings settings = PreflightChecks.check(given, env.getConfiguration(), PreflightChecks::warn)
                .forGraph();
        CasesSource source = new CasesSource(settings, Scheduling.of(env.getConfiguration()));

        int readers = ParallelismOverrides.of(CheckpointReport.SOURCE_UID, env.getConfiguration())
                .orElse(ExecutionConfig.PARALLELISM_DEFAULT);
        KeyedStream<ShuffleBatch, String> cases = env.fromSource(
                        source, WatermarkStrategy.noWatermarks(), "Read cases", RecordTypeInfo.INPUT)
                .uid(CheckpointReport.SOURCE_UID)
                .setParallelism(readers)
                .keyBy(ShuffleBatch::shuffleKey, Types.STRING);
        alignCheckpoints(cases);
        int solvers =
                ParallelismOverrides.of(SOLVE_UID, env.getConfiguration()).orElse(ExecutionConfig.PARALLELISM_DEFAULT);
        cases.transform("Solve buildings", RecordTypeInfo.OUTPUT, new OperatorFactory<>(() -> solve.apply(settings)))
                .uid(SOLVE_UID)
                .setParallelism(solvers)
                .sinkTo(new OutcomesSink(settings))
                .name("Write results and dead letters")
                .uid("outcomes")
                .setParallelism(solvers);
    }

    /**
     * An unaligned checkpoint overtakes records in the shuffle, so the group's offsets would pass unanswered records.
     * See UnalignedIT.
     */
    private static void alignCheckpoints(KeyedStream<?, ?> shuffled) {
        ((PartitionTransformation<?>) shuffled.getTransformation())
                .getPartitioner()
                .disableUnalignedCheckpoints();
    }
}
