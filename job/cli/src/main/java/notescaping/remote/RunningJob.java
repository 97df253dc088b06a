package notescaping.remote;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import notescaping.job.JobLabels;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.options.GivenOptions;
import notescaping.options.JobSettings;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.rest.messages.job.JobDetailsInfo;

/** The job that an upgrade replaces: its options, and the checks that it can be replaced before it is stopped. */
public final class RunningJob {
    private final RemoteFlink flink;
    private final JobID id;
    private final JobLabels labels;

    public RunningJob(RemoteFlink flink, JobID id) {
        this.flink = flink;
        this.id = id;
        this.labels = flink.labelsOf(id);
    }

    public JobID id() {
        return id;
    }

    /** False for a job of an older release, which shows only some. */
    public boolean showsAllOptions() {
        return labels.hasAllOptions();
    }

    /** Its options, with secrets hidden. For an older job, its commits have two more, if Kafka may be asked. */
    public GivenOptions options(KafkaSettings kafka, boolean mayAskKafka) {
        Map<String, String> more = new HashMap<>();
        more.put("parallelism", Integer.toString(flink.parallelismOf(id)));
        if (!showsAllOptions() && mayAskKafka) {
            try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
                admin.committedOffsets(admin.topicIds()).values().stream()
                        .filter(offset -> offset.run().job().equals(id.toString()))
                        .map(offset -> offset.run().reading())
                        .findFirst()
                        .ifPresent(reading -> {
                            more.put("max-size", Integer.toString(reading.maxSize()));
                            more.put("case-at", reading.caseAt().text());
                        });
            }
            more.remove("case-at", "");
        }
        return labels.options().over(GivenOptions.of(more));
    }

    /** Throws if the new job could not take over from this one. */
    public void requireReplaceableBy(Submission next) {
        requireSameOptions(next.settings());
        List<JobDetailsInfo.JobVertexDetailsInfo> vertices =
                List.copyOf(flink.detailsOf(id).getJobVertexInfos());
        for (JobDetailsInfo.JobVertexDetailsInfo vertex : vertices) {
            if (vertex.getMaxParallelism() != next.maxParallelism()) {
                throw new SetupException("the job " + id + " has a max parallelism of " + vertex.getMaxParallelism()
                        + ", not " + next.maxParallelism() + ", and its savepoint opens with no other; pass -D"
                        + " pipeline.max-parallelism=" + vertex.getMaxParallelism());
            }
        }
        int used = vertices.stream()
                .mapToInt(JobDetailsInfo.JobVertexDetailsInfo::getParallelism)
                .max()
                .orElse(0);
        int slots = used + flink.overview().getNumSlotsAvailable();
        if (next.parallelism() > slots && SessionCluster.needsAllSlots(flink.settings())) {
            throw new SetupException("the parallelism is " + next.parallelism() + ", but the cluster has only " + slots
                    + " slots for the job; add TaskManagers, or lower --parallelism");
        }
    }

    /** A job without labels can't be checked. */
    private void requireSameOptions(JobSettings settings) {
        new TreeMap<>(JobLabels.toKeep(settings)).forEach((name, value) -> {
            // Older releases have no label for --changelog, and never ran with it.
            String was = labels.values().getOrDefault(name, name.equals("changelog") ? "false" : value);
            if (!was.equals(value)) {
                throw new SetupException("the job " + id + " runs with --" + name + " " + Printable.brief(was)
                        + ", not " + value + "; an upgrade can't change the topics, the delivery or --changelog");
            }
        });
    }
}
