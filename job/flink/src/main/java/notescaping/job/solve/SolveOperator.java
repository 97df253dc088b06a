package notescaping.job.solve;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import notescaping.job.connector.CheckpointReport;
import notescaping.job.connector.RegistryWait;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.connector.SolverLayout;
import notescaping.job.upload.UploadAssembler;
import notescaping.job.upload.UploadStore;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.OutputTopics;
import notescaping.options.JobSettings;
import notescaping.record.Changelog;
import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import notescaping.record.Part;
import notescaping.record.ValueSolver;
import notescaping.registry.RegistryRetry;
import notescaping.registry.RegistrySettings;
import notescaping.setup.SetupException;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.rules.Limits;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.memory.MemoryBackendCheckpointStorageAccess;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.mailbox.TaskMailbox;
import org.jspecify.annotations.Nullable;

/**
 * Gives every record its one outcome. A whole document is solved at once, and a part waits in {@link UploadAssembler}.
 *
 * <p>It is an operator, not a KeyedProcessFunction, because two tasks reach across keys: bounding the memory of open
 * uploads, and closing them at the end of the input.
 */
public class SolveOperator extends AbstractStreamOperator<Output>
        implements OneInputStreamOperator<ShuffleBatch, Output>, Triggerable<String, String>, BoundedOneInput {
    private static final long serialVersionUID = 1L;
    private static final long SLOW_CHECKPOINT_MILLIS = 30_000;

    private final JobSettings settings;
    private final UploadStore.Serializers state;
    private transient OutcomeEmitter outcomes;
    private transient UploadStore store;
    private transient UploadAssembler uploads;
    private transient long lastCheckpointTime;
    private transient long stalledAfterMillis;
    private transient boolean waitWasReported;

    public SolveOperator(JobSettings settings, UploadStore.Serializers state) {
        this.state = state;
        this.settings = settings;
    }

    @Override
    @Initializer
    public void open() throws Exception {
        super.open();
        SolveMetrics solveMetrics = new SolveMetrics(getMetricGroup());
        RegistryRetry registry = new RegistryRetry(this::waitingForRegistry);
        solveMetrics.watch(registry);
        lastCheckpointTime = getProcessingTimeService().getCurrentProcessingTime();
        stalledAfterMillis = stalledAfterMillis();
        outcomes = new OutcomeEmitter(
                new ValueSolver(settings.kafka().properties(), settings.reading(), solver()),
                registry,
                outputTopics(),
                withSchemaId(registry),
                solveMetrics,
                record -> output.collect(new StreamRecord<>(record)));
        store = new UploadStore(this, getInternalTimerService("upload-timers", StringSerializer.INSTANCE, this), state);
        uploads = new UploadAssembler(store, outcomes::close, settings.uploads(), checkpointsToMemory());
        solveMetrics.watch(store);
    }

    @Override
    public void processElement(StreamRecord<ShuffleBatch> batch) throws Exception {
        List<KafkaRecord> records = batch.getValue().records();
        // Flink has counted the batch as one record.
        getMetricGroup().getIOMetricGroup().getNumRecordsInCounter().inc(records.size() - 1L);
        for (KafkaRecord record : records) {
            process(record);
        }
    }

    protected void process(KafkaRecord record) throws Exception {
        Part part = Part.of(record.headers());
        Optional<Outcome.Rejected> oversized = record.oversizedKeyOrHeaders();
        if (oversized.isPresent()) {
            outcomes.reject(record, oversized.get());
        } else if (part instanceof Part.Unreadable unreadable) {
            outcomes.reject(record, unreadable.why());
        } else if (part instanceof Part.Numbered && settings.changelog()) {
            outcomes.reject(record, Changelog.PART);
        } else if (part instanceof Part.Numbered numbered) {
            setCurrentKey(record.shuffleKey()); // Flink has set that of the batch's first record.
            uploads.add(numbered, record);
        } else if (record.valueLength() > Limits.DOCUMENT_BYTES) {
            outcomes.reject(record, Outcome.Rejected.tooLarge(record.valueLength()));
        } else {
            outcomes.answer(record);
        }
    }

    @Override
    public void onProcessingTime(InternalTimer<String, String> timer) throws Exception {
        uploads.tick(timer.getNamespace(), inputMayBeStalled());
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) throws IOException {
        TaskInfo task = getRuntimeContext().getTaskInfo();
        if (task.getIndexOfThisSubtask() == 0) {
            CheckpointReport.send(
                    new SolverLayout(task.getMaxNumberOfParallelSubtasks(), task.getNumberOfParallelSubtasks()), this);
        }
        new CheckpointReport(
                        CheckpointReport.Stage.SOLVED,
                        task.getIndexOfThisSubtask(),
                        task.getNumberOfParallelSubtasks(),
                        checkpoint,
                        store.oldestOpenParts())
                .sendFrom(this);
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) throws Exception {
        super.notifyCheckpointComplete(checkpoint);
        lastCheckpointTime = getProcessingTimeService().getCurrentProcessingTime();
    }

    /**
     * Whether missing parts may be stuck upstream. While another subtask waits for the schema registry, back pressure
     * stalls the source. The only sign of that in this subtask is that checkpoints stop completing.
     */
    private boolean inputMayBeStalled() {
        return getProcessingTimeService().getCurrentProcessingTime() - lastCheckpointTime > stalledAfterMillis;
    }

    /** Two checkpoint intervals, and time for a slow checkpoint. Without a registry, nothing can stall the input. */
    private long stalledAfterMillis() {
        if (!RegistrySettings.isGiven(settings.kafka().properties())) {
            return Long.MAX_VALUE;
        }
        Configuration job = getContainingTask().getJobConfiguration();
        Duration interval = job.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                .orElse(Duration.ofSeconds(1))
                .plus(job.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS));
        return 2 * interval.toMillis()
                + Math.min(SLOW_CHECKPOINT_MILLIS, settings.uploads().timeout().toMillis() / 4);
    }

    /** A --bounded run does not report it, because an event for a reader that has finished would fail the job. */
    private void waitingForRegistry(boolean still) {
        processCheckpointNotifications();
        // Before open() has ended, the enumerator may not take events from this subtask yet.
        if (still != waitWasReported && uploads != null && !settings.bounded()) {
            waitWasReported = still;
            try {
                CheckpointReport.send(
                        new RegistryWait(getRuntimeContext().getTaskInfo().getIndexOfThisSubtask(), still), this);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /**
     * Processes "checkpoint complete" notifications during a wait for the registry, so that a checkpoint from just
     * before it still commits. They have the highest priority, so timers, which would change the current key, stay in
     * the mailbox.
     */
    private void processCheckpointNotifications() {
        MailboxExecutor mailbox =
                getContainingTask().getMailboxExecutorFactory().createExecutor(TaskMailbox.MAX_PRIORITY);
        while (mailbox.tryYield()) {
            // Each call runs one notification.
        }
    }

    @Override
    public void onEventTime(InternalTimer<String, String> timer) {
        throw new IllegalStateException("No event-time timer is ever set");
    }

    @Override
    public void endInput() throws Exception {
        uploads.rejectAllOpen();
    }

    protected Function<byte @Nullable [], Outcome> solver() {
        DocumentSolver solver = new DocumentSolver(settings.reading());
        return solver::solve;
    }

    /**
     * Reads the topics' limits at every start, so that a job that failed because one was lowered recovers by
     * restarting.
     */
    OutputTopics outputTopics() {
        try (KafkaAdmin admin = new KafkaAdmin(settings.kafka())) {
            return OutputTopics.describe(admin, settings.changelog());
        }
    }

    /** Only under --skip-checks is the schema's id still unknown here. A refusal ends the job, as no restart cures it. */
    private JobSettings withSchemaId(RegistryRetry registry) {
        try {
            return registry.call(settings::withSchemaId);
        } catch (SetupException refused) {
            throw new SuppressRestartsException(refused);
        }
    }

    boolean checkpointsToMemory() {
        return getContainingTask().getEnvironment().getCheckpointStorageAccess()
                instanceof MemoryBackendCheckpointStorageAccess;
    }
}
