package notescaping.remote;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.toSet;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import notescaping.client.status.Heartbeat;
import notescaping.job.JobLabels;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.Poller;
import notescaping.kafka.TopicIds;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.client.JobStatusMessage;

/**
 * Finds a consumer group's jobs on a cluster. A job is recognised by its {@link JobLabels}, which needs no call to
 * Kafka. A job without labels is recognised by the job id in the group's commit metadata.
 */
public record GroupJobs(RemoteFlink flink, KafkaSettings kafka) {

    /**
     * One line on the group's job: its state, and its last failure. One that has never reached Kafka, and has another
     * address for it, is known only by the group's name.
     */
    public Optional<String> describe() {
        return running(true).stream()
                .findFirst()
                .or(() -> live().stream()
                        .filter(job -> flink.labelsOf(job).mayBeOfGroup(kafka))
                        .findFirst())
                .map(job -> "job " + job + " is " + flink.progressOf(job).describe());
    }

    /**
     * Returns an older running job of the group, if there is one. Of two jobs submitted at once, the later is
     * cancelled.
     */
    Optional<JobID> earlierThan(JobID job, boolean mayAskKafka) {
        List<JobID> running = labelled(live(), mayAskKafka);
        return running.indexOf(job) > 0 ? Optional.of(running.get(0)) : Optional.empty();
    }

    /**
     * Returns the group's running jobs, oldest first. Kafka is consulted only if that is allowed and the labels leave it open.
     */
    private List<JobID> running(boolean mayAskKafka) {
        List<JobID> live = live();
        List<JobID> labelled = labelled(live, mayAskKafka);
        if (!labelled.isEmpty() || live.isEmpty() || !mayAskKafka) {
            return labelled;
        }
        Set<String> committedJobIds = committedJobIds();
        return live.stream()
                .filter(job -> committedJobIds.contains(job.toString()))
                .toList();
    }

    private List<JobID> live() {
        return flink.jobs().stream()
                .filter(job -> !job.getJobState().isGloballyTerminalState())
                .sorted(comparingLong(JobStatusMessage::getStartTime).thenComparing(JobStatusMessage::getJobId))
                .map(JobStatusMessage::getJobId)
                .toList();
    }

    private List<JobID> labelled(List<JobID> jobs, boolean mayAskKafka) {
        return jobs.stream()
                .filter(job -> flink.labelsOf(job).isOfGroup(kafka, mayAskKafka ? this::clusterId : Optional::empty))
                .toList();
    }

    private Optional<String> clusterId() {
        try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
            return Optional.of(admin.topicIds().cluster());
        }
    }

    private Set<String> committedJobIds() {
        try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
            return admin.committedOffsets(admin.topicIds()).values().stream()
                    .map(offset -> offset.run().job())
                    .collect(toSet());
        }
    }

    /** Two jobs of one group would keep failing each other. */
    public void requireNone(boolean mayAskKafka, Clock clock) {
        String alreadyRunning = " is already running in the group '" + kafka.groupId() + "'";
        String otherwise = ", or give this one a --group-id and topics of its own";
        running(mayAskKafka).stream().findFirst().ifPresent(job -> {
            throw new SetupException("the job " + job + alreadyRunning + "; replace it with --upgrade" + otherwise);
        });
        if (mayAskKafka) {
            runningElsewhere(clock).ifPresent(job -> {
                throw new SetupException("the job " + Printable.brief(job) + alreadyRunning
                        + ", on another Flink cluster; stop it there" + otherwise);
            });
        }
    }

    /**
     * Looks for the group's job on another cluster. A fresh heartbeat may be a stopped job's last, so it waits for
     * another.
     */
    private Optional<String> runningElsewhere(Clock clock) {
        Set<String> here =
                flink.jobs().stream().map(job -> job.getJobId().toString()).collect(toSet());
        try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
            TopicIds topics = admin.topicIds();
            return Heartbeat.read(admin, topics)
                    .filter(last -> last.isFresh(clock.instant()) && !here.contains(last.job()))
                    .filter(last -> Poller.until(
                            Heartbeat.MAX_INTERVAL,
                            () -> !Heartbeat.read(admin, topics).orElse(last).equals(last)))
                    .map(Heartbeat::job);
        }
    }

    /** Returns the group's running job. Throws unless there is exactly one. */
    public JobID requireOne(boolean mayAskKafka) {
        List<JobID> running = running(mayAskKafka);
        String where = " the group '" + kafka.groupId() + "' at " + flink.address();
        if (running.isEmpty()) {
            throw new SetupException("no job is running in" + where
                    + ", so there is none to stop; check --group-id, --bootstrap-servers and --cases-topic");
        }
        if (running.size() > 1) {
            throw new SetupException("several jobs are running in" + where + ": " + running + "; cancel all but one");
        }
        return running.get(0);
    }
}
