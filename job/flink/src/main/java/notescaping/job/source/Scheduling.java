package notescaping.job.source;

import java.io.Serializable;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;

/**
 * What the source needs to know of Flink's settings.
 *
 * @param verticesRescale whether the operators after the source may be rescaled without it, as an autoscaler does
 */
public record Scheduling(Duration checkpointInterval, boolean verticesRescale) implements Serializable {
    public static Scheduling of(ReadableConfig flink) {
        return new Scheduling(
                Collections.max(List.of(
                        flink.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                                .orElse(Duration.ZERO),
                        flink.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS))),
                flink.get(JobManagerOptions.SCHEDULER) == JobManagerOptions.SchedulerType.Adaptive
                        || !flink.get(PipelineOptions.PARALLELISM_OVERRIDES).isEmpty());
    }
}
