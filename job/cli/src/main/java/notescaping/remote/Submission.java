package notescaping.remote;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import notescaping.client.ProgressListener;
import notescaping.client.status.Heartbeat;
import notescaping.job.EscapeJob;
import notescaping.job.JobLabels;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.OpenTransactions;
import notescaping.options.GivenOptions;
import notescaping.options.JobSettings;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.client.deployment.executors.PipelineExecutorUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;

/**
 * The job, checked and ready to submit. Its graph is built here and sent with the jar, as "flink run" does. Kafka's
 * properties therefore travel inside the graph, and appear in no request's arguments and on no page of the web UI.
 */
public final class Submission {
    private static final Duration POLL = Duration.ofMillis(250);

    private static final Duration SHORTEST_UPLOAD_LIMIT = Duration.ofSeconds(30);

    private final RemoteFlink flink;
    private final JobSettings settings;
    private final Configuration config;
    private final StreamGraph graph;

    /** The result of starting the job. */
    public sealed interface Start {}

    /** The job has taken its first checkpoint or, if it is bounded, has finished. */
    public record Succeeded(JobID job, String page) implements Start {}

    /**
     * The job failed to start. It is no longer running, unless Flink or Kafka could not be reached.
     *
     * @param checkpoint a checkpoint that it took before failing. Restoring older state would answer some cases
     *     again
     */
    public record Failed(String why, Optional<String> checkpoint) implements Start {}

    /**
     * Runs every check that can be run before the job starts.
     *
     * @param restores whether {@link #start} will be given a savepoint
     */
    public Submission(RemoteFlink flink, JobSettings settings, FlinkSettings given, Path jar, boolean restores)
            throws Exception {
        if (!Files.isRegularFile(jar)) {
            throw new SetupException("the job's jar, " + jar + ", is missing; unpack the whole archive again");
        }
        this.flink = flink;
        this.settings = settings;
        this.config = given.forJob(flink.settings());
        if (restores) {
            // The checks only test whether a savepoint is set, and an upgrade has not taken its own yet.
            config.set(StateRecoveryOptions.SAVEPOINT_PATH, "");
        }
        this.graph = buildGraph(jar);
    }

    private StreamGraph buildGraph(Path jar) throws Exception {
        try {
            StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
            EscapeJob.define(env, settings);
            env.configure(JobLabels.of(settings, GivenOptions.of(Map.of())).addedTo(config));
            if (env.getParallelism() > env.getMaxParallelism()) {
                throw new SetupException("the parallelism is " + env.getParallelism()
                        + ", but the job's max parallelism is " + env.getMaxParallelism());
            }
            String backend = config.get(StateBackendOptions.STATE_BACKEND);
            if (!backend.matches("(?i)hashmap|rocksdb|forst|.*\\..*")) {
                throw new SetupException("Flink has no state backend " + Printable.quoted(backend)
                        + "; give hashmap, rocksdb, forst or a factory's class");
            }
            StreamGraph built = PipelineExecutorUtils.getStreamGraph(env.getStreamGraph(), config);
            built.addJar(new org.apache.flink.core.fs.Path(jar.toUri()));
            requireFiles(built);
            built.serializeUserDefinedInstances();
            return built;
        } catch (IllegalArgumentException e) {
            throw new SetupException("Flink can't use its settings: " + e.getMessage() + "; check -D", e);
        }
    }

    /** The client reads these only as it uploads them, which is after an upgrade has stopped the old job. */
    private static void requireFiles(StreamGraph graph) {
        Stream.concat(
                        graph.getUserJars().stream(),
                        graph.getUserArtifacts().values().stream()
                                .map(file -> new org.apache.flink.core.fs.Path(file.filePath)))
                .map(org.apache.flink.core.fs.Path::toUri)
                .filter(uri -> uri.getScheme() == null || uri.getScheme().equals("file"))
                .map(uri -> Path.of(uri.getPath()))
                .filter(file -> !Files.isReadable(file) || Files.isDirectory(file))
                .findFirst()
                .ifPresent(file -> {
                    throw new SetupException(
                            "can't read " + file + "; check -D pipeline.jars and pipeline.cached-files");
                });
    }

    JobSettings settings() {
        return settings;
    }

    /** That of its widest operator, which is how many slots it needs. */
    int parallelism() {
        return graph.getStreamNodes().stream()
                .mapToInt(StreamNode::getParallelism)
                .max()
                .orElseThrow();
    }

    int maxParallelism() {
        return graph.getExecutionConfig().getMaxParallelism();
    }

    /**
     * Submits the job, and waits until it has succeeded. If it fails, it is cancelled.
     *
     * @param waitLimit how late its first checkpoint may be
     */
    public Start start(Optional<String> savepoint, Duration waitLimit, Clock clock, ProgressListener listener)
            throws InterruptedException {
        savepoint.ifPresent(path -> {
            config.set(StateRecoveryOptions.SAVEPOINT_PATH, path);
            graph.setSavepointRestoreSettings(SavepointRestoreSettings.fromConfiguration(config));
        });
        try {
            JobID job = flink.submit(graph, Collections.max(List.of(waitLimit, SHORTEST_UPLOAD_LIMIT)));
            listener.report("Submitted the job " + job + ". Waiting for "
                    + (settings.bounded() ? "it to finish." : "its first checkpoint."));
            // After a rescale, the first offsets are committed only by the second checkpoint.
            long twoCheckpoints = 2 * graph.getCheckpointConfig().getCheckpointInterval();
            boolean searches = savepoint.isEmpty() && settings.startFrom() == JobSettings.StartFrom.COMMITTED;
            return watch(
                    job,
                    clock.instant().plusMillis(twoCheckpoints).plus(waitLimit),
                    clock,
                    searches ? listener::report : advice -> {});
        } catch (SetupException e) {
            return new Failed(
                    e.getMessage() + ". Look in Flink's web UI whether the job " + graph.getJobID() + " is running",
                    Optional.empty());
        }
    }

    private Start watch(JobID job, Instant deadline, Clock clock, Consumer<String> waiting)
            throws InterruptedException {
        GroupJobs group = new GroupJobs(flink, settings.kafka());
        try (KafkaAdmin kafka = settings.skipChecks() ? null : new KafkaAdmin(settings.kafka())) {
            boolean reading = kafka == null;
            Optional<String> delay = Optional.empty();
            while (true) {
                JobProgress progress = flink.progressOf(job);
                Optional<JobID> earlierJob =
                        progress.checkpointed() ? Optional.empty() : group.earlierThan(job, kafka != null);
                if (earlierJob.isPresent()) {
                    return giveUp(
                            job,
                            progress,
                            "was submitted just after the job " + earlierJob.get() + " of the same group");
                }
                if (progress.status() == JobStatus.FINISHED) {
                    // Flink also reports FINISHED for a job that was stopped with a savepoint before its work was done.
                    flink.awaitCheckpointStatistics();
                    Optional<String> stoppedAt = flink.stopSavepointOf(job);
                    if (stoppedAt.isPresent()) {
                        return new Failed("the job " + job + " was stopped by someone else", stoppedAt);
                    }
                }
                if (kafka != null && !reading && progress.checkpointed()) {
                    reading = isReading(job, kafka);
                    if (!reading && delay.isEmpty()) {
                        delay = new OpenTransactions(kafka).delayingStart().map(OpenTransactions.Open::adviceForStart);
                        delay.ifPresent(waiting);
                    }
                }
                if (progress.hasSucceeded(settings.bounded()) && (reading || settings.bounded())) {
                    return new Succeeded(job, flink.address().pageOf(job, settings.bounded()));
                }
                Optional<String> fault =
                        progress.fault(settings.bounded(), clock.instant().isAfter(deadline));
                if (fault.isPresent()) {
                    return giveUp(job, progress, fault.get());
                }
                TimeUnit.MILLISECONDS.sleep(POLL.toMillis());
            }
        }
    }

    /**
     * Whether the job has committed offsets. Checkpoints alone don't show it, as they complete while the source is
     * still starting.
     */
    private static boolean isReading(JobID job, KafkaAdmin kafka) {
        return Heartbeat.read(kafka, kafka.topicIds())
                .filter(last -> last.job().equals(job.toString()) && !last.isStarting())
                .isPresent();
    }

    private Failed giveUp(JobID job, JobProgress progress, String fault) throws InterruptedException {
        boolean ended = progress.status().isGloballyTerminalState();
        if (!ended) {
            flink.cancel(job);
        }
        flink.awaitCheckpointStatistics();
        return new Failed(
                "the job " + job + (ended ? " " : " was cancelled, as it ") + fault, flink.retainedCheckpointOf(job));
    }
}
