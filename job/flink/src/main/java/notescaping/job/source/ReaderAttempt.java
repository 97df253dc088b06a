package notescaping.job.source;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.TopicIds;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.kafka.common.TopicPartition;

/**
 * One attempt of one reader, as its heartbeats describe it.
 *
 * @param isRestart whether the reader has failed or been rescaled since the job was submitted
 */
record ReaderAttempt(String job, boolean isRestart, int subtask, int parallelism, Duration checkpointInterval) {
    static ReaderAttempt of(SourceReaderContext context, Duration checkpointInterval) {
        Map<String, String> variables = context.metricGroup().getAllVariables();
        return new ReaderAttempt(
                variables.getOrDefault("<job_id>", ""),
                !variables.getOrDefault("<task_attempt_num>", "0").equals("0"),
                context.getIndexOfSubtask(),
                context.currentParallelism(),
                checkpointInterval);
    }

    /** Since when the job has had no checkpoint. A restart goes on counting, or a restart loop would look healthy. */
    long waitingSince(Collection<CommittedOffset> group, long now) {
        return group.stream()
                .filter(offset -> isRestart && offset.run().job().equals(job) && offset.progressTime() > 0)
                .mapToLong(CommittedOffset::progressTime)
                .max()
                .orElse(now);
    }

    /**
     * The offsets that a reader with no splits yet can commit again as its heartbeat: those of its future partitions that
     * a streaming job committed on this cluster, and nobody has moved.
     */
    Map<TopicPartition, CommittedOffset> repeatable(Map<TopicPartition, CommittedOffset> group, TopicIds topics) {
        Map<TopicPartition, CommittedOffset> own = new HashMap<>(group);
        own.entrySet().removeIf(each -> each.getKey().partition() % parallelism != subtask);
        own.values()
                .removeIf(offset -> !offset.run().cluster().equals(topics.cluster())
                        || offset.run().bounded()
                        || offset.jobsOffset() != offset.offset());
        return own;
    }
}
