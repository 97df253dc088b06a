package notescaping.job.source;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import notescaping.job.connector.RegistryWait;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.connector.SolverLayout;
import notescaping.job.start.CasesSplit;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.SingleThreadMultiplexSourceReaderBase;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads the splits that {@link CasesEnumerator} assigns, and commits the group's offsets after each checkpoint. It
 * never parses a value, so no record can make it throw.
 */
@SuppressWarnings("try") // close() throws what Flink's interface declares.
final class CasesReader
        extends SingleThreadMultiplexSourceReaderBase<
                CasesFetcher.Fetched, ShuffleBatch, CasesSplit, CasesReader.Progress> {
    /** Records that are skipped as answered fill no batch, and must not keep a checkpoint waiting. */
    private static final int MOST_TAKEN = 2000;

    private final JobSettings settings;
    private final KafkaAdmin admin;
    private final SourceMetrics metrics;
    private final OffsetCommitter committer;
    private final ShuffleBatcher batcher;
    private final SettledOffsetTracker settled = new SettledOffsetTracker();
    private final NavigableMap<Long, Checkpoint> inProgress = new TreeMap<>();
    private final Map<TopicPartition, CommittedOffset> offsets = new HashMap<>();

    /** Includes the splits that have reached their stopping offset, so that the last checkpoint commits them. */
    private final List<Progress> all = new ArrayList<>();

    private final BitSet waitingSubtasks = new BitSet();
    private CasesEnumerator.@Nullable Started started;
    private boolean noMoreSplits;

    private record Checkpoint(List<CasesSplit> splits, long time) {}

    /** A split as of the start or the last checkpoint, and the position that the reader has reached since. */
    static final class Progress {
        private final CasesSplit first;
        private CasesSplit split;
        private long next;
        private Optional<Integer> leaderEpoch;

        private Progress(CasesSplit split) {
            this.first = split;
            this.split = split;
            this.next = split.offset();
            this.leaderEpoch = split.leaderEpoch();
        }
    }

    CasesReader(
            JobSettings settings,
            SourceReaderContext context,
            KafkaAdmin admin,
            SourceMetrics metrics,
            ReaderAttempt attempt,
            ShuffleBatcher batcher) {
        super(
                () -> new CasesFetcher(admin, metrics, context.getIndexOfSubtask()),
                (fetched, unused, progress) -> take(fetched, batcher, progress),
                context.getConfiguration(),
                context);
        this.settings = settings;
        this.admin = admin;
        this.batcher = batcher;
        this.metrics = metrics;
        this.committer = new OffsetCommitter(admin, metrics, attempt);
    }

    private static void take(CasesFetcher.Fetched fetched, ShuffleBatcher batcher, Progress progress) {
        KafkaRecord record = fetched.record();
        if (record != null
                && !progress.split.answered().contains(record.position().offset())) {
            batcher.add(record);
        }
        progress.next = fetched.next();
        progress.leaderEpoch = fetched.leaderEpoch();
    }

    /** Nothing stays in the batcher between calls, which is when checkpoints are taken. Nor does it wait for more. */
    @Override
    public InputStatus pollNext(ReaderOutput<ShuffleBatch> output) throws Exception {
        InputStatus status;
        int taken = 0;
        do {
            status = super.pollNext(output);
        } while (status == InputStatus.MORE_AVAILABLE && !batcher.isFull() && ++taken < MOST_TAKEN);
        batcher.flush(batch -> {
            output.collect(batch, batch.records().get(0).timestamp());
            metrics.emitted(batch);
        });
        return status == InputStatus.NOTHING_AVAILABLE && isFinished() ? InputStatus.END_OF_INPUT : status;
    }

    private boolean isFinished() {
        return noMoreSplits && all.stream().allMatch(progress -> progress.next >= progress.split.stop());
    }

    @Override
    public void notifyNoMoreSplits() {
        noMoreSplits = true;
        super.notifyNoMoreSplits();
    }

    @Override
    public void handleSourceEvents(SourceEvent event) {
        if (event instanceof CasesEnumerator.Started start) {
            start.notices().forEach(metrics::count);
            started = start;
        } else if (event instanceof RegistryWait wait) {
            waitingSubtasks.set(wait.subtask(), wait.waiting());
            committer.waitForRegistry(!waitingSubtasks.isEmpty());
        } else if (event instanceof SolverLayout layout) {
            batcher.follow(layout);
        } else if (event instanceof CasesEnumerator.Paused) {
            committer.pause();
        } else {
            settled.settle((CheckpointReports.Settled) event);
        }
    }

    /** A --bounded run commits nothing at its start, as those offsets would look like a finished run's. */
    @Override
    public void addSplits(List<CasesSplit> splits) {
        super.addSplits(splits);
        if (started != null && !settings.bounded() && offsets.isEmpty()) {
            CommittedOffset.Run run = started.run(settings, 0);
            committer.startFrom(all.stream()
                    .collect(Collectors.toMap(
                            progress -> progress.first.partition(), progress -> progress.first.toCommit(run))));
        }
    }

    @Override
    public List<CasesSplit> snapshotState(long checkpoint) {
        committer.requireNoOtherJob();
        if (!isFinished()) {
            context.sendSourceEventToCoordinator(new CheckpointReports.Request(checkpoint));
        }
        long now = System.currentTimeMillis();
        List<CasesSplit> splits = super.snapshotState(checkpoint).stream()
                .map(split -> settled.snapshot(checkpoint, split, now))
                .toList();
        inProgress.put(checkpoint, new Checkpoint(splits, now));
        return splits;
    }

    /** Commits the offsets. A --bounded run waits for its last commit, because the next run starts from it. */
    @Override
    public void notifyCheckpointComplete(long checkpoint) throws Exception {
        Checkpoint completed = inProgress.get(checkpoint);
        inProgress.headMap(checkpoint, true).clear();
        if (started != null && completed != null) {
            CommittedOffset.Run run = started.run(settings, completed.time());
            for (CasesSplit split : completed.splits()) {
                offsets.merge(split.partition(), split.toCommit(run), (earlier, next) -> next.following(earlier));
            }
            if (isFinished()) {
                committer.commitNow(Map.copyOf(offsets));
            } else if (!offsets.isEmpty()) {
                committer.commitSoon(Map.copyOf(offsets));
            }
        }
    }

    @Override
    protected Progress initializedState(CasesSplit split) {
        Progress progress = new Progress(split);
        all.add(progress);
        metrics.watch(split.partition(), () -> progress.next);
        return progress;
    }

    @Override
    protected CasesSplit toSplitType(String id, Progress progress) {
        CasesSplit moved = progress.split.at(progress.next, progress.leaderEpoch);
        progress.split = committer
                .topics()
                .map(topics -> moved.with(moved.lineage().at(moved.offset(), topics)))
                .orElse(moved);
        return progress.split;
    }

    @Override
    protected void onSplitFinished(Map<String, Progress> finished) {}

    /** Closes the admin client first, which unblocks a fetcher that is waiting on it. */
    @Override
    public void close() throws Exception {
        try (admin) {
            committer.close();
        } finally {
            super.close();
        }
    }
}
