package notescaping.job.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import notescaping.job.start.CasesSplit;
import notescaping.kafka.SettledOffset;
import org.apache.kafka.common.TopicPartition;

/**
 * Tracks each partition's settled offset: the offset before which every output is known to be committed.
 *
 * <p>A reader can't observe the sink's commits, so it infers them. Once notified of a completed checkpoint, a committer
 * either commits or fails the job before it takes part in another. The notification may arrive just after the next
 * barrier, but not a whole checkpoint later. So an offset is settled once two more checkpoints have completed, each
 * begun after the one before was complete.
 */
final class SettledOffsetTracker {
    /** How far the clock that timestamps the outputs, a writer's or a broker's, may be behind this reader's. */
    static final long CLOCK_SKEW_MILLIS = 5000;

    private final NavigableMap<Long, Checkpoint> inProgress = new TreeMap<>();
    private Checkpoint completed = new Checkpoint(List.of(), 0, Map.of(), Map.of());

    /**
     * The tracker's record of one checkpoint.
     *
     * @param reached the reader's position in this checkpoint
     * @param reachedBefore its position in the last checkpoint that was complete when this one began
     */
    record Checkpoint(
            List<CasesSplit> splits,
            long time,
            Map<TopicPartition, SettledOffset> reached,
            Map<TopicPartition, SettledOffset> reachedBefore) {}

    /**
     * Returns the splits with the settled offsets that hold if this checkpoint completes. The given splits have the
     * settled offsets from the job's start.
     */
    List<CasesSplit> snapshot(long checkpoint, List<CasesSplit> splits, long now) {
        Map<TopicPartition, SettledOffset> reached = new HashMap<>();
        for (CasesSplit split : splits) {
            long atStart = split.settled().outputsSince();
            // While records that an earlier run answered lie ahead, keep the old time, so that a later start still
            // finds their outputs.
            long since = split.answered().isEmpty() ? Math.max(atStart, now - CLOCK_SKEW_MILLIS) : atStart;
            reached.put(split.partition(), new SettledOffset(split.offset(), since));
        }
        List<CasesSplit> settled = splits.stream()
                .map(split -> split.with(completed.reachedBefore().getOrDefault(split.partition(), split.settled())))
                .toList();
        inProgress.put(checkpoint, new Checkpoint(settled, now, reached, completed.reached()));
        return settled;
    }

    /** Marks a checkpoint as complete, and returns the newest complete one. */
    Checkpoint complete(long checkpoint) {
        completed = inProgress.getOrDefault(checkpoint, completed);
        inProgress.headMap(checkpoint, true).clear();
        return completed;
    }
}
