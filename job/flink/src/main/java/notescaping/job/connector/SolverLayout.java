package notescaping.job.connector;

import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** How Flink spreads keys over the solver's subtasks. It can't change without a new enumerator and new readers. */
public record SolverLayout(int maxParallelism, int parallelism) implements SourceEvent {
    public int subtaskOf(String key) {
        return KeyGroupRangeAssignment.assignKeyToParallelOperator(key, maxParallelism, parallelism);
    }
}
