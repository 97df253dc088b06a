package notescaping.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Optional;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * The group's offset in one partition, with the metadata that the job commits beside it for audits and later starts.
 *
 * @param leaderEpoch the leader epoch of the last record read, by which a later start detects a truncation
 * @param reachedTime the time of the first checkpoint at this offset since the job last started; 0 if that is not
 *     known
 * @param jobsOffset the offset that the job committed with this metadata. It is not {@code offset} if an operator has
 *     reset that since, or a mirror has translated it
 */
public record CommittedOffset(
        long offset,
        Optional<Integer> leaderEpoch,
        SettledOffset settled,
        PartitionLineage lineage,
        Run run,
        long reachedTime,
        long jobsOffset) {
    /**
     * The job that made the commit. State format 2 has no cluster and no times, and format 1 has no metadata at all.
     *
     * @param job Flink's job id; empty if there is no metadata
     * @param cluster the id of the Kafka cluster that it ran against
     * @param checkpointTime when it took the checkpoint that the offset comes from, in milliseconds
     * @param commitTime when it committed the offset, which a running job does at least every 10 seconds
     */
    public record Run(
            String job,
            String cluster,
            ReadOptions reading,
            boolean bounded,
            long checkpointTime,
            long commitTime,
            Activity activity) {}

    /**
     * What {@code status} needs to judge a job between its checkpoints.
     *
     * @param waitingSince since when it has had no checkpoint, if it has taken none since it last started; else 0
     * @param interval its checkpoint interval in milliseconds; 0 up to release 1.2.0
     */
    public record Activity(long waitingSince, long interval, boolean waitsForRegistry) {
        public static final Activity UNKNOWN = new Activity(0, 0, false);
    }

    public static CommittedOffset of(OffsetAndMetadata committed) {
        KeyValueText metadata = KeyValueText.of(committed.metadata());
        PartitionLineage lineage = PartitionLineage.parse(committed.metadata());
        long offset = committed.offset();
        long offsetInMetadata = metadata.number("offset", offset);
        // A mirror translates the offset but not the metadata, so keep only the distance to the settled offset.
        long unsettled = Math.max(0, offsetInMetadata - metadata.number("settled", offsetInMetadata));
        long maxSize =
                Math.max(2, Math.min(metadata.number("max-size", Limits.DEFAULT_MAX_SIZE), Limits.LARGEST_MAX_SIZE));
        return new CommittedOffset(
                offset,
                committed.leaderEpoch(),
                new SettledOffset(Math.max(0, offset - unsettled), metadata.number("outputs-since", lineage.since())),
                lineage,
                new Run(
                        metadata.text("job"),
                        metadata.text("cluster"),
                        new ReadOptions(
                                (int) maxSize,
                                pointerIn(metadata),
                                metadata.text("changelog").equals("true")),
                        metadata.text("bounded").equals("true"),
                        metadata.number("checkpoint-time", 0),
                        metadata.number("commit-time", 0),
                        new Activity(
                                metadata.number("waiting-since", 0),
                                metadata.number("interval", 0),
                                metadata.text("waits").equals("registry"))),
                metadata.number("reached-time", 0),
                offsetInMetadata);
    }

    private static CasePointer pointerIn(KeyValueText metadata) {
        try {
            return new CasePointer(URLDecoder.decode(metadata.text("case-at"), UTF_8));
        } catch (IllegalArgumentException notOurs) {
            return CasePointer.NONE; // Another program may have written the metadata.
        }
    }

    public OffsetAndMetadata toCommit(long now) {
        return new OffsetAndMetadata(
                offset,
                leaderEpoch,
                "job=" + run.job() + " cluster=" + run.cluster() + " max-size="
                        + run.reading().maxSize() + " case-at="
                        + URLEncoder.encode(run.reading().caseAt().text(), UTF_8)
                        + (run.reading().changelog() ? " changelog=true" : "") + " bounded="
                        + run.bounded() + " checkpoint-time=" + run.checkpointTime() + " commit-time=" + now
                        + " interval=" + run.activity().interval()
                        + (run.activity().waitingSince() > 0
                                ? " waiting-since=" + run.activity().waitingSince()
                                : "")
                        + (run.activity().waitsForRegistry() ? " waits=registry" : "")
                        + " offset=" + offset + " reached-time=" + reachedTime + " settled=" + settled.offset()
                        + " outputs-since="
                        + settled.outputsSince() + " " + lineage.toText());
    }

    public boolean hasMetadata() {
        return !run.job().isEmpty();
    }

    /**
     * Whether a mirror copied this offset from another cluster. Old metadata names no cluster, but Kafka deletes
     * offsets with their topic, so metadata about another topic id must have been copied.
     */
    public boolean isMirrored(TopicIds topics) {
        return run.cluster().isEmpty()
                ? lineage.isOfAnotherTopic(topics)
                : !run.cluster().equals(topics.cluster());
    }

    /** Whether this is a late commit: a job can commit once more after its topic was recreated, before it notices. */
    boolean isOfDeletedTopic(TopicIds topics) {
        return lineage.isOfAnotherTopic(topics) && !isMirrored(topics);
    }

    /** Whether a --bounded run committed this and finished, with every output committed and no upload open. */
    public boolean isOfFinishedBatch() {
        return run.bounded() && settled.offset() == offset;
    }

    /** Returns this offset as that job commits it now. */
    public CommittedOffset by(String job, Activity activity) {
        Run marked = new Run(
                job, run.cluster(), run.reading(), run.bounded(), run.checkpointTime(), run.commitTime(), activity);
        return new CommittedOffset(offset, leaderEpoch, settled, lineage, marked, reachedTime, jobsOffset);
    }

    /** When the job last took a checkpoint, or else began to wait for one; 0 if that is not known. */
    public long progressTime() {
        return run.activity().waitingSince() > 0 ? run.activity().waitingSince() : run.checkpointTime();
    }

    public CommittedOffset settledAt(long now) {
        return new CommittedOffset(
                offset, leaderEpoch, new SettledOffset(offset, now), lineage, run, reachedTime, jobsOffset);
    }

    /** Returns this offset, with the earlier commit's {@code reachedTime} if the job has read nothing since. */
    public CommittedOffset following(CommittedOffset earlier) {
        return earlier.offset == offset
                ? new CommittedOffset(offset, leaderEpoch, settled, lineage, run, earlier.reachedTime, jobsOffset)
                : this;
    }
}
