package notescaping.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import notescaping.job.EscapeJob;
import notescaping.job.solve.SolveOperator;
import notescaping.kafka.KafkaSettings;
import notescaping.local.LocalFlink;
import notescaping.local.LocalJob;
import notescaping.options.JobCommand;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;

/** The job on the shared MiniCluster, at parallelism 2. Any failure is final, so a restart can't hide one. */
public final class TestJob implements AutoCloseable {
    private final LocalJob job;

    public TestJob(
            LocalFlink flink,
            Map<String, String> config,
            Function<JobSettings, SolveOperator> operator,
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
        EscapeJob.define(env, settings, operator.apply(settings));
        job = flink.submit(env.getStreamGraph());
    }

    public static TestJob start(Topics topics, String... options) throws Exception {
        return start(topics, Map.of(), options);
    }

    public static TestJob start(Topics topics, Map<String, String> config, String... options) throws Exception {
        return new TestJob(Shared.FLINK, config, TestJob::operator, topics.with(options));
    }

    public static SolveOperator operator(JobSettings settings) {
        return new SolveOperator(settings, EscapeJob.UPLOAD_STATE);
    }

    public static void runBounded(Topics topics) throws Exception {
        try (TestJob job = start(topics, "--bounded")) {
            job.awaitFinish();
        }
    }

    /**
     * A job whose first checkpoint after some output stalls, as in a long outage, until the broker has expired the
     * transaction. The checkpoint then completes, and the commit comes too late.
     */
    public static TestJob losingATransaction(Topics topics) throws Exception {
        return new TestJob(
                Shared.FLINK,
                Map.of("parallelism.default", "1"),
                Stalling::new,
                topics.with("-X", "transaction.timeout.ms=2000"));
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
            job.throwIfFailed();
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
        public void processElement(StreamRecord<KafkaRecord> element) throws Exception {
            super.processElement(element);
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
