package notescaping.remote;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.flink.api.common.JobStatus;

/**
 * A job's progress as Flink reports it, and the decision whether its start has succeeded or failed.
 *
 * @param failures the root causes of the failures within {@link #FAILURE_SPAN} of the newest, newest first
 */
record JobProgress(JobStatus status, boolean checkpointed, List<String> failures) {
    /** This many failures count as a restart loop. One or two can be part of a normal recovery. */
    private static final int MOST_FAILURES = 3;

    /** Failures that are further apart are not a restart loop, as a long --bounded run may meet several outages. */
    static final Duration FAILURE_SPAN = Duration.ofMinutes(5);

    /** A streaming job has succeeded once it has a checkpoint, and a bounded job once it has finished. */
    boolean hasSucceeded(boolean bounded) {
        return bounded ? status == JobStatus.FINISHED : status == JobStatus.RUNNING && checkpointed;
    }

    /**
     * Returns why to stop waiting for the job, if there is a reason. A bounded job has no deadline after its first
     * checkpoint.
     */
    Optional<String> fault(boolean bounded, boolean overdue) {
        Optional<String> failed = failures.stream().findFirst().map("failed: "::concat);
        if (status.isGloballyTerminalState()) {
            return Optional.of(status == JobStatus.FAILED ? failed.orElse("failed") : "was stopped by someone else");
        }
        if (overdue && !(bounded && checkpointed)) {
            return failed.or(() -> Optional.of(
                    checkpointed
                            ? "did not begin to read in time; the JobManager's log says what it waited for"
                            : "took no checkpoint in time; check that the cluster has enough free slots,"
                                    + " and that every node can write to execution.checkpointing.dir"));
        }
        return failures.size() >= MOST_FAILURES ? failed : Optional.empty();
    }

    String describe() {
        return status + (failures.isEmpty() ? "" : ", and last failed with: " + failures.get(0));
    }

    /** Returns advice for a job that did not stop as requested. {@code state} is its newest savepoint or checkpoint. */
    String afterFailedStop(Optional<String> state) {
        String goOn = state.map(path -> "go on with 'escape submit --from-savepoint " + path + "'")
                .orElse("start anew with 'escape submit'; it kept no state, so its open uploads are dropped");
        if (status.isGloballyTerminalState()) {
            return "The job has ended, as " + status + "; " + goOn;
        }
        if (status == JobStatus.RUNNING && failures.isEmpty()) {
            return "The job runs on";
        }
        return "The job is " + describe() + ". If it does not recover, cancel it in the web UI, and " + goOn;
    }
}
