package notescaping.remote;

import static java.util.stream.Collectors.toMap;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import notescaping.job.JobLabels;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.ConfigConstants;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.client.JobStatusMessage;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.rest.handler.legacy.messages.ClusterOverviewWithVersion;
import org.apache.flink.runtime.rest.messages.ClusterConfigurationInfoHeaders;
import org.apache.flink.runtime.rest.messages.ConfigurationInfo;
import org.apache.flink.runtime.rest.messages.ConfigurationInfoEntry;
import org.apache.flink.runtime.rest.messages.EmptyMessageParameters;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;
import org.apache.flink.runtime.rest.messages.JobConfigHeaders;
import org.apache.flink.runtime.rest.messages.JobConfigInfo;
import org.apache.flink.runtime.rest.messages.JobExceptionsHeaders;
import org.apache.flink.runtime.rest.messages.JobExceptionsInfoWithHistory.RootExceptionInfo;
import org.apache.flink.runtime.rest.messages.JobIDPathParameter;
import org.apache.flink.runtime.rest.messages.JobMessageParameters;
import org.apache.flink.runtime.rest.messages.JobVertexIdPathParameter;
import org.apache.flink.runtime.rest.messages.MessageHeaders;
import org.apache.flink.runtime.rest.messages.ResponseBody;
import org.apache.flink.runtime.rest.messages.checkpoints.CheckpointConfigHeaders;
import org.apache.flink.runtime.rest.messages.checkpoints.CheckpointStatistics.CompletedCheckpointStatistics;
import org.apache.flink.runtime.rest.messages.checkpoints.CheckpointingStatisticsHeaders;
import org.apache.flink.runtime.rest.messages.job.JobDetailsInfo;
import org.apache.flink.runtime.rest.messages.job.metrics.AggregatedMetric;
import org.apache.flink.runtime.rest.messages.job.metrics.AggregatedSubtaskMetricsHeaders;
import org.apache.flink.runtime.rest.messages.job.metrics.AggregatedSubtaskMetricsParameters;
import org.apache.flink.runtime.rest.messages.job.metrics.MetricsFilterParameter;
import org.apache.flink.runtime.rest.util.RestClientException;
import org.apache.flink.runtime.state.memory.NonPersistentMetadataCheckpointStorageLocation;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.concurrent.FutureUtils.RetryException;
import org.jspecify.annotations.Nullable;

/**
 * The calls that the commands make to a Flink cluster, through Flink's REST client. Every failure is a
 * {@link SetupException}.
 */
public final class RemoteFlink implements AutoCloseable {
    /** Flink's default of 20 retries, 3 s apart, is too long to wait on a wrong address. */
    private static final int RETRIES = 5;

    private static final Duration RETRY_DELAY = Duration.ofSeconds(1);

    /** Flink's client would wait five minutes for a server that accepts the connection but never responds. */
    private static final long FIRST_ANSWER_SECONDS = 20;

    private final FlinkAddress address;
    private final RestClusterClient<String> client;
    private @Nullable Map<String, String> settings;
    private boolean hasAnswered;

    public RemoteFlink(FlinkAddress address, FlinkSettings given) {
        this.address = address;
        Configuration config = address.clientConfig();
        config.set(RestOptions.RETRY_MAX_ATTEMPTS, RETRIES);
        config.set(RestOptions.RETRY_DELAY, RETRY_DELAY);
        config.addAll(given.forClient(System.getenv(ConfigConstants.ENV_FLINK_CONF_DIR)));
        try {
            this.client = new RestClusterClient<>(config, "escape");
        } catch (Exception e) {
            throw new SetupException("can't set up a client for Flink at " + address + ": " + RootCause.of(e), e);
        }
    }

    public FlinkAddress address() {
        return address;
    }

    ClusterOverviewWithVersion overview() {
        return await("tell its version", client.getClusterOverview().orTimeout(FIRST_ANSWER_SECONDS, TimeUnit.SECONDS));
    }

    /** The cluster's configuration, which is fetched once. */
    Map<String, String> settings() {
        if (settings == null) {
            ConfigurationInfo entries = await(
                    "tell its settings",
                    client.sendRequest(
                            ClusterConfigurationInfoHeaders.getInstance(),
                            EmptyMessageParameters.getInstance(),
                            EmptyRequestBody.getInstance()));
            settings =
                    entries.stream().collect(toMap(ConfigurationInfoEntry::getKey, ConfigurationInfoEntry::getValue));
        }
        return settings;
    }

    /** The jobs that run, and those that have ended which the cluster still remembers. */
    Collection<JobStatusMessage> jobs() {
        return await("list its jobs", client.listJobs().orTimeout(FIRST_ANSWER_SECONDS, TimeUnit.SECONDS));
    }

    /** There are none while the job is initializing. */
    JobLabels labelsOf(JobID job) {
        return JobLabels.in(configOf(job)
                .map(JobConfigInfo.ExecutionConfigInfo::getGlobalJobParameters)
                .orElse(Map.of()));
    }

    int parallelismOf(JobID job) {
        return configOf(job)
                .map(JobConfigInfo.ExecutionConfigInfo::getParallelism)
                .orElse(1);
    }

    private Optional<JobConfigInfo.ExecutionConfigInfo> configOf(JobID job) {
        return Optional.ofNullable(get(JobConfigHeaders.getInstance(), job).getExecutionConfigInfo());
    }

    JobDetailsInfo detailsOf(JobID job) {
        return await("describe the job " + job, client.getJobDetails(job));
    }

    /** Flink's client ignores a failed write of the upload, and would then wait for ever. */
    JobID submit(StreamGraph graph, Duration limit) {
        return await("take the job", client.submitJob(graph).orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS));
    }

    JobProgress progressOf(JobID job) {
        JobStatus status = await("tell the job's state", client.getJobStatus(job));
        if (status == JobStatus.INITIALIZING) {
            return new JobProgress(status, false, List.of());
        }
        if (status == JobStatus.FAILED) {
            // The exception history is cached, and may lack the last failure.
            JobResult result = await("tell how the job ended", client.requestJobResult(job));
            return new JobProgress(
                    status,
                    false,
                    result.getSerializedThrowable().map(RootCause::of).stream().toList());
        }
        return new JobProgress(status, lastCheckpointOf(job).isPresent(), recentFailuresOf(job));
    }

    /** The root causes of the job's newest failure and of those shortly before it, newest first. */
    private List<String> recentFailuresOf(JobID job) {
        List<RootExceptionInfo> history = get(JobExceptionsHeaders.getInstance(), job)
                .getExceptionHistory()
                .getEntries();
        return history.stream()
                .filter(entry ->
                        history.get(0).getTimestamp() - entry.getTimestamp() < JobProgress.FAILURE_SPAN.toMillis())
                .map(entry -> RootCause.in(entry.getStacktrace()))
                .toList();
    }

    /** Waits for Flink's cache of checkpoint statistics to expire, so that a checkpoint that just completed shows. */
    void awaitCheckpointStatistics() throws InterruptedException {
        TimeUnit.MILLISECONDS.sleep(Configuration.fromMap(settings())
                .get(RestOptions.CACHE_CHECKPOINT_STATISTICS_TIMEOUT)
                .toMillis());
    }

    /** The path of the job's last checkpoint, if that is in a file and has not been discarded. */
    Optional<String> retainedCheckpointOf(JobID job) {
        return lastCheckpointOf(job)
                .filter(last -> !last.isDiscarded())
                .map(CompletedCheckpointStatistics::getExternalPath)
                .filter(path -> !path.equals(NonPersistentMetadataCheckpointStorageLocation.EXTERNAL_POINTER));
    }

    /**
     * Returns the savepoint with which the job was stopped, if any. The type is compared by name, as its enum is not
     * public.
     */
    Optional<String> stopSavepointOf(JobID job) {
        return Optional.ofNullable(get(CheckpointingStatisticsHeaders.getInstance(), job)
                        .getLatestCheckpoints()
                        .getSavepointStatistics())
                .filter(last -> "SYNC_SAVEPOINT".equals(String.valueOf(last.getCheckpointType())))
                .map(CompletedCheckpointStatistics::getExternalPath);
    }

    private Optional<CompletedCheckpointStatistics> lastCheckpointOf(JobID job) {
        return Optional.ofNullable(get(CheckpointingStatisticsHeaders.getInstance(), job)
                .getLatestCheckpoints()
                .getCompletedCheckpointStatistics());
    }

    /** The job's newest savepoint or checkpoint, or else the one that it was restored from. */
    Optional<String> stateOf(JobID job) {
        return stopSavepointOf(job)
                .or(() -> retainedCheckpointOf(job))
                .or(() -> Optional.ofNullable(get(CheckpointingStatisticsHeaders.getInstance(), job)
                                .getLatestCheckpoints()
                                .getRestoredCheckpointStatistics())
                        .map(restored -> restored.getExternalPath()));
    }

    boolean keepsStateIfCancelled(JobID job) {
        JsonNode retention = new ObjectMapper()
                .valueToTree(get(CheckpointConfigHeaders.getInstance(), job))
                .path("externalization");
        return retention.path("enabled").asBoolean()
                && !retention.path("delete_on_cancellation").asBoolean();
    }

    /** The longest wait of any subtask, as of Flink's last fetch of the metrics. */
    double registryWaitSeconds(JobID job) {
        double longest = 0;
        for (JobDetailsInfo.JobVertexDetailsInfo vertex : detailsOf(job).getJobVertexInfos()) {
            AggregatedSubtaskMetricsParameters request = new AggregatedSubtaskMetricsParameters();
            parameter(request.getPathParameters(), JobIDPathParameter.class).resolve(job);
            parameter(request.getPathParameters(), JobVertexIdPathParameter.class)
                    .resolve(vertex.getJobVertexID());
            parameter(request.getQueryParameters(), MetricsFilterParameter.class)
                    .resolve(List.of("Solve_buildings.escape.registryWaitSeconds"));
            for (AggregatedMetric metric : await(
                            "tell the job's metrics",
                            client.sendRequest(
                                    AggregatedSubtaskMetricsHeaders.getInstance(),
                                    request,
                                    EmptyRequestBody.getInstance()))
                    .getMetrics()) {
                longest = Math.max(longest, metric.getMax());
            }
        }
        return longest;
    }

    private static <T> T parameter(Collection<?> all, Class<T> type) {
        return all.stream().filter(type::isInstance).map(type::cast).findFirst().orElseThrow();
    }

    CompletableFuture<String> stopWithSavepoint(JobID job, Optional<String> folder) {
        return client.stopWithSavepoint(job, false, folder.orElse(null), SavepointFormatType.DEFAULT);
    }

    /** Returns the savepoint's path once the job has ended. */
    String awaitStop(JobID job, CompletableFuture<String> stop) {
        String savepoint = await("stop the job " + job + " with a savepoint", stop);
        // Ignore a failure while waiting for the end, so that the savepoint's path is still returned.
        client.requestJobResult(job).handle((result, failure) -> job).join();
        return savepoint;
    }

    /** Returns once the job has ended. */
    void cancel(JobID job) {
        await("cancel the job " + job, client.cancel(job).thenCompose(cancelling -> client.requestJobResult(job)));
    }

    private <P extends JobMessageParameters, R extends ResponseBody> R get(
            MessageHeaders<EmptyRequestBody, R, P> request, JobID job) {
        P parameters = request.getUnresolvedMessageParameters();
        parameters.jobPathParameter.resolve(job);
        return await(
                "describe the job " + job, client.sendRequest(request, parameters, EmptyRequestBody.getInstance()));
    }

    private <T> T await(String task, CompletableFuture<T> answer) {
        try {
            T result = answer.join();
            hasAnswered = true;
            return result;
        } catch (CompletionException failure) {
            String cause = Printable.shortened(RootCause.of(failure), 500);
            // To plain HTTP, a Flink with TLS answers with a redirect.
            Optional<String> tls = hasAnswered
                            || (address.tls()
                                    && ExceptionUtils.findThrowable(failure, RestClientException.class)
                                            .isPresent())
                    ? Optional.empty()
                    : TlsAdvice.on(address, failure);
            if (tls.isPresent()) {
                throw new SetupException("Flink at " + address + tls.get(), failure);
            }
            boolean silent =
                    ExceptionUtils.findThrowable(failure, RetryException.class).isPresent()
                            || failure.getCause() instanceof TimeoutException;
            String what = silent
                    ? " is out of reach (" + cause + "); check that it runs, and --flink"
                    : " did not " + task + ": " + cause;
            throw new SetupException("Flink at " + address + what, failure);
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
