package notescaping.it.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.job.EscapeJob;
import notescaping.job.PreflightChecks;
import notescaping.job.solve.SolveOperator;
import notescaping.kafka.KafkaSettings;
import notescaping.local.LocalFlink;
import notescaping.local.LocalJob;
import notescaping.options.JobCommand;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import notescaping.testing.Project;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.function.SerializableFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;

/** The job on the shared MiniCluster, at parallelism 2. Any failure is final, so a restart can't hide one. */
public final class TestJob implements AutoCloseable {
    /** For a job that is meant to fail and recover. */
    public static final Map<String, String> RESTARTING = Map.of(
            "restart-strategy.type",
            "fixed-delay",
            "restart-strategy.fixed-delay.attempts",
            "200",
            "restart-strategy.fixed-delay.delay",
            "200ms");

    private final LocalJob job;
    private boolean mayFail;

    public TestJob(
            LocalFlink flink,
            Map<String, String> config,
            SerializableFunction<JobSettings, SolveOperator> operator,
            String... arguments)
            throws Exception {
        Map<String, String> all = new HashMap<>(Map.of(
                "parallelism.default", "2",
                "restart-strategy.type", "none",
                "execution.checkpointing.interval", "200ms",
                "execution.checkpointing.dir", "file://" + Project.scratch("checkpoints")));
        all.putAll(config);
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(Configuration.fromMap(all));
        JobSettings settings = JobCommand.parse(arguments).orElseThrow();
        EscapeJob.define(env, settings, operator);
        mayFail = !all.get("restart-strategy.type").equals("none");
        job = flink.submit(env.getStreamGraph());
    }

    public static TestJob start(Topics topics, String... options) throws Exception {
        return start(topics, Map.of(), options);
    }

    public static TestJob start(Topics topics, Map<String, String> config, String... options) throws Exception {
        return new TestJob(SharedCluster.FLINK, config, TestJob::operator, topics.with(options));
    }

    public static SolveOperator operator(JobSettings settings) {
        return new SolveOperator(settings, EscapeJob.UPLOAD_STATE);
    }

    /** The Kafka settings that the job would have. */
    public static KafkaSettings kafka(Topics topics, String... options) {
        return JobCommand.parse(topics.with(options)).orElseThrow().kafka();
    }

    public static void runBounded(Topics topics) throws Exception {
        try (TestJob job = start(topics, "--bounded")) {
            job.awaitFinish();
        }
    }

    /**
     * A job whose first checkpoint with outputs stalls, as in a long outage, until the broker has expired the
     * transaction. The checkpoint then completes, and the commit comes too late.
     */
    public static TestJob losingATransaction(Topics topics, Map<String, String> config, String... options)
            throws Exception {
        Map<String, String> all = new HashMap<>(config);
        all.put("parallelism.default", "1");
        String[] arguments = Stream.concat(Stream.of("-X", "transaction.timeout.ms=2000"), Stream.of(options))
                .toArray(String[]::new);
        return new TestJob(SharedCluster.FLINK, all, Stalling::new, topics.with(arguments));
    }

    /** A job that takes no checkpoint of its own accord, and so commits nothing. It may start from a savepoint. */
    public static TestJob withoutCheckpoints(Topics topics, String savepoint, String... options) throws Exception {
        Map<String, String> config = new HashMap<>(savepoint == null ? Map.of() : from(savepoint));
        config.put("execution.checkpointing.interval", "5min");
        config.put("execution.checkpointing.min-pause", "5min");
        return start(topics, config, options);
    }

    /** What the checks would tell whoever submits the job with no state. */
    public static List<String> warningsAtSubmit(Topics topics, String... options) {
        List<String> warnings = new ArrayList<>();
        Configuration flink = Configuration.fromMap(
                Map.of("execution.checkpointing.dir", "file:///kept", "execution.checkpointing.interval", "1s"));
        PreflightChecks.check(JobCommand.parse(topics.with(options)).orElseThrow(), flink, warnings::add);
        return warnings;
    }

    public static Map<String, String> from(String savepoint) {
        return Map.of("execution.state-recovery.path", savepoint);
    }

    /** Takes a savepoint and keeps running. Flink commits no transaction for such a savepoint. */
    public String savepoint() {
        job.awaitRunning();
        return job.cluster()
                .triggerSavepoint(
                        job.id(), Project.scratch("savepoint").toString(), false, SavepointFormatType.CANONICAL)
                .join();
    }

    public String stopWithSavepoint() {
        job.awaitRunning();
        return job.cluster()
                .stopWithSavepoint(
                        job.id(), Project.scratch("savepoint").toString(), false, SavepointFormatType.CANONICAL)
                .join();
    }

    public void checkpoint() {
        job.cluster().triggerCheckpoint(job.id()).join();
    }

    public void forgetFailure() {
        mayFail = true;
    }

    /** Ends it with no last checkpoint. */
    public void cancel() {
        job.cluster()
                .cancelJob(job.id())
                .thenCompose(cancelling -> job.cluster().requestJobResult(job.id()))
                .join();
    }

    /** One of the job's own metrics, summed over subtasks and restarts. Throws if the job never registers it. */
    public long metric(String name) {
        return Metrics.sum(job.id(), name);
    }

    public void awaitFinish() throws Exception {
        assertThat(job.awaitFinish()).as("finished").isTrue();
    }

    public void awaitRunning() {
        job.awaitRunning();
    }

    @Override
    public void close() {
        try {
            if (!mayFail) {
                job.throwIfFailed();
            }
        } finally {
            job.stop();
        }
    }

    private static final class Stalling extends SolveOperator {
        private static final long serialVersionUID = 1L;

        private final KafkaSettings kafka;
        private boolean wrote;
        private boolean stalled;

        Stalling(JobSettings settings) {
            super(settings, EscapeJob.UPLOAD_STATE);
            this.kafka = settings.kafka();
        }

        @Override
        protected void process(KafkaRecord record) throws Exception {
            super.process(record);
            wrote = true;
        }

        @Override
        public void snapshotState(StateSnapshotContext context) {
            if (wrote && !stalled) {
                stalled = true;
                try (Admin admin = Admin.create(kafka.admin())) {
                    await().atMost(Topics.PATIENCE)
                            .until(() -> admin.listTransactions().all().get().stream()
                                    .anyMatch(transaction ->
                                            transaction.transactionalId().startsWith(kafka.groupId() + ":")
                                                    && transaction.state() == TransactionState.COMPLETE_ABORT));
                }
            }
        }
    }
}
