package notescaping.job.source;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import notescaping.job.connector.CheckpointReport;
import notescaping.job.connector.RegistryWait;
import notescaping.job.connector.SolverLayout;
import notescaping.job.start.CasesSplit;
import notescaping.job.start.StartNotice;
import notescaping.job.start.StartingOffsetResolver;
import notescaping.job.start.StartingOffsetResolver.Start;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.JobSettings;
import notescaping.registry.RegistryRetry;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.SplitsAssignment;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Assigns partitions to the readers, on the JobManager. At every start and restart it goes through these phases:
 *
 * <ol>
 *   <li>{@code AWAITING_READERS}: the readers register, and hand back their restored splits. The shuffle puts all
 *       subtasks in one failover region, so they always restart together.
 *   <li>{@code AWAITING_CHECKPOINT}, only after what may be a rescale: one subtask may be mending outputs of a key that now belongs
 *       to another. The first checkpoint commits those, so that each key's outputs stay in order.
 *   <li>{@code RESOLVING}: {@link StartingOffsetResolver} checks the splits against Kafka, on another thread.
 *   <li>{@code READING}: the readers have their splits, and ask at each checkpoint what is settled.
 *   <li>{@code ADDING_PARTITIONS}: as READING, while the splits of new partitions are resolved.
 * </ol>
 */
final class CasesEnumerator implements SplitEnumerator<CasesSplit, EnumeratorState> {
    /** The Kafka connector's property. Its default of five minutes is too long for cases on a new partition to wait. */
    private static final String DISCOVERY_INTERVAL = "partition.discovery.interval.ms";

    private static final int DISCOVERY_MILLIS = 10_000;
    private static final Logger LOG = LoggerFactory.getLogger(CasesEnumerator.class);

    private final JobSettings settings;
    private final SplitEnumeratorContext<CasesSplit> context;
    private final Scheduling scheduling;
    private final String job;
    private final RegistryRetry registry = new RegistryRetry(still -> {});
    private final Map<TopicPartition, CasesSplit> unassigned = new HashMap<>();
    private final Set<TopicPartition> assigned = new HashSet<>();
    private final CheckpointReports reports = new CheckpointReports();
    private Phase phase = Phase.AWAITING_READERS;
    private Optional<SolverLayout> layout = Optional.empty();
    private int partitions;
    private long lastCompleted;

    /** The parallelism at which the pending outputs were written. If it has changed, reading waits for a checkpoint. */
    private int writersParallelism;

    /**
     * Created in {@link #start}, because Flink neither restarts nor closes an enumerator whose restore fails. No ticket
     * was found; see ClientPluginsIT.
     */
    private volatile @Nullable KafkaAdmin admin;

    /** Counts the resets, so that an answer from Kafka that was asked for before a restart is ignored. */
    private int resets;

    private enum Phase {
        AWAITING_READERS,
        AWAITING_CHECKPOINT,
        RESOLVING,
        READING,
        ADDING_PARTITIONS;

        boolean isReading() {
            return this == READING || this == ADDING_PARTITIONS;
        }
    }

    /**
     * Sent to each reader before its splits: what it needs for its commit metadata, and the notices to count in
     * metrics.
     */
    record Started(String job, String cluster, List<StartNotice> notices) implements SourceEvent {
        CommittedOffset.Run run(JobSettings settings, long checkpointTime) {
            return new CommittedOffset.Run(
                    job,
                    cluster,
                    settings.reading(),
                    settings.bounded(),
                    checkpointTime,
                    0,
                    CommittedOffset.Activity.UNKNOWN);
        }
    }

    /** Tells a reader that it will get no splits before the first checkpoint. */
    record Paused() implements SourceEvent {}

    CasesEnumerator(
            JobSettings settings,
            Scheduling scheduling,
            SplitEnumeratorContext<CasesSplit> context,
            EnumeratorState state) {
        this.settings = settings;
        this.scheduling = scheduling;
        this.context = context;
        this.job = requireNonNull(context.metricGroup().getAllVariables().get("<job_id>"));
        this.partitions = state.partitions();
        this.writersParallelism = partitions > 0 ? state.parallelism() : context.currentParallelism();
        state.unassigned().forEach(split -> unassigned.put(split.partition(), split));
    }

    @Override
    public void start() {
        admin = new KafkaAdmin(settings.kafka());
        MetricGroup metrics = context.metricGroup().addGroup("escape");
        metrics.gauge("registryWaitSeconds", registry::waitSeconds);
        if (!settings.bounded()) {
            // An upgrade changes the job's id, so the alerts know a job by these.
            metrics.addGroup("kafka", settings.kafka().bootstrapServers())
                    .addGroup("group", settings.kafka().groupId())
                    .gauge("info", () -> 1);
        }
        int interval = settings.kafka().number(DISCOVERY_INTERVAL, DISCOVERY_MILLIS);
        if (!settings.bounded() && interval > 0) {
            context.callAsync(this::countPartitions, this::discovered, interval, interval);
        }
    }

    private int countPartitions() {
        return requireNonNull(admin)
                .describe(settings.kafka().casesTopic())
                .map(topic -> topic.partitions().size())
                .orElse(0);
    }

    private void discovered(@Nullable Integer found, @Nullable Throwable failure) {
        if (failure != null) {
            LOG.warn("Could not look for new partitions, and will try again: {}", failure.getMessage());
        } else if (phase == Phase.READING && requireNonNull(found) > assigned.size()) {
            resolve(Phase.ADDING_PARTITIONS);
        }
    }

    @Override
    public void addReader(int subtask) {
        requireNonNull(context.registeredReaders().get(subtask))
                .<CasesSplit>getReportedSplitsOnRegistration()
                .forEach(split -> unassigned.put(split.partition(), split));
        // There is no admin client if start has failed, and the job is about to.
        if (phase == Phase.AWAITING_READERS && hasAllReaders() && admin != null) {
            boolean mayHaveRescaled = scheduling.verticesRescale() && partitions > 0;
            if (writersParallelism == context.currentParallelism() && !mayHaveRescaled) {
                resolve(Phase.RESOLVING);
            } else {
                phase = Phase.AWAITING_CHECKPOINT;
                context.registeredReaders()
                        .keySet()
                        .forEach(reader -> context.sendEventToSourceReader(reader, new Paused()));
            }
        }
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) {
        lastCompleted = checkpoint;
        if (phase == Phase.AWAITING_CHECKPOINT) {
            resolve(Phase.RESOLVING);
        } else if (phase.isReading()) {
            writersParallelism = context.currentParallelism();
        }
    }

    /**
     * Flink restarts the job if an event does not reach a reader. So one is sent only in reply to a reader that is in the
     * middle of a checkpoint, which shows that it has neither finished nor stalled.
     */
    @Override
    public void handleSourceEvent(int subtask, SourceEvent event) {
        if (event instanceof CheckpointReports.Request request) {
            if (request.checkpoint() > lastCompleted
                    && context.registeredReaders().containsKey(subtask)) {
                reports.newest().ifPresent(settled -> context.sendEventToSourceReader(subtask, settled));
                layout.ifPresent(known -> context.sendEventToSourceReader(subtask, known));
            }
        } else if (event instanceof SolverLayout reported) {
            layout = Optional.of(reported);
        } else if (event instanceof RegistryWait wait) {
            context.registeredReaders().keySet().forEach(reader -> context.sendEventToSourceReader(reader, wait));
        } else if (!settings.bounded()) {
            reports.add((CheckpointReport) event);
        }
    }

    /** Flink calls this for every subtask at each restart, with the splits assigned to it since the last checkpoint. */
    @Override
    public void addSplitsBack(List<CasesSplit> splits, int subtask) {
        splits.forEach(split -> unassigned.putIfAbsent(split.partition(), split));
        assigned.clear();
        phase = Phase.AWAITING_READERS;
        resets++;
    }

    private void resolve(Phase meanwhile) {
        phase = meanwhile;
        int askedAfter = resets;
        int known = partitions;
        Set<TopicPartition> reading = Set.copyOf(assigned);
        Map<TopicPartition, CasesSplit> restored = Map.copyOf(unassigned);
        // A --bounded run's checkpoint lacks the splits of readers that had finished. Those must not be read again.
        Predicate<TopicPartition> wanted = partition -> !reading.contains(partition)
                && (!settings.bounded() || partition.partition() >= known || restored.containsKey(partition));
        context.callAsync(() -> resolveOffsets(known > 0, wanted, restored), (start, failure) -> {
            if (resets == askedAfter && hasAllReaders()) {
                if (failure != null) {
                    ExceptionUtils.rethrow(failure);
                }
                assign(start);
            }
        });
    }

    private boolean hasAllReaders() {
        return context.registeredReaders().size() == context.currentParallelism();
    }

    private Start resolveOffsets(
            boolean hasState, Predicate<TopicPartition> wanted, Map<TopicPartition, CasesSplit> restored) {
        StartingOffsetResolver resolver = new StartingOffsetResolver(settings, requireNonNull(admin), registry);
        Start start = hasState ? resolver.resume(wanted, restored) : resolver.begin(job);
        if (!hasState && settings.startFrom() == JobSettings.StartFrom.LATEST) {
            // Commit the starting offsets now. A restart before the first checkpoint would otherwise pick a later
            // "latest".
            CommittedOffset.Run run = new Started(job, start.topics().cluster(), List.of()).run(settings, 0);
            requireNonNull(admin)
                    .commit(start.splits().stream()
                            .collect(toMap(CasesSplit::partition, split -> split.toCommit(run))));
        }
        return start;
    }

    private void assign(Start start) {
        for (StartNotice notice : start.notices()) {
            if (notice.kind() == StartNotice.Kind.WARNING || notice.kind() == StartNotice.Kind.PARTITION_RECREATED) {
                LOG.warn("{}", notice.message());
            } else {
                LOG.error("{}", notice.message());
            }
        }
        int readers = context.currentParallelism();
        for (int subtask = 0; subtask < readers; subtask++) {
            context.sendEventToSourceReader(
                    subtask, new Started(job, start.topics().cluster(), subtask == 0 ? start.notices() : List.of()));
        }
        context.assignSplits(new SplitsAssignment<>(start.splits().stream()
                .collect(groupingBy(split -> split.partition().partition() % readers))));
        start.splits().forEach(split -> assigned.add(split.partition()));
        unassigned.clear();
        phase = Phase.READING;
        partitions = start.topics().partitions();
        if (settings.bounded()) {
            context.registeredReaders().keySet().forEach(context::signalNoMoreSplits);
        }
    }

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {}

    @Override
    public EnumeratorState snapshotState(long checkpoint) {
        return new EnumeratorState(partitions, writersParallelism, List.copyOf(unassigned.values()));
    }

    @Override
    public void close() {
        // Flink gives the next enumerator the same group, and would keep this one's gauges in place of its.
        if (context.metricGroup().addGroup("escape") instanceof AbstractMetricGroup<?> metrics) {
            metrics.close();
        }
        KafkaAdmin opened = admin;
        if (opened != null) {
            opened.close();
        }
    }
}
