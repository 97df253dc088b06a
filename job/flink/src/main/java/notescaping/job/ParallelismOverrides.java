package notescaping.job;

import java.util.Optional;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.graph.StreamGraphHasherV2;
import org.apache.flink.util.StringUtils;

/**
 * The parallelisms that an autoscaler has chosen for the job's two vertices. Flink 2.2 ignores them in application mode
 * (FLINK-38770), so each upgrade would undo its work. See ProductionIT.
 */
final class ParallelismOverrides {
    private ParallelismOverrides() {}

    /** For the vertex that begins with the operator of this uid. */
    static Optional<Integer> of(String uid, ReadableConfig flink) {
        String vertex = StringUtils.byteToHexString(StreamGraphHasherV2.generateUserSpecifiedHash(uid));
        return Optional.ofNullable(
                        flink.get(PipelineOptions.PARALLELISM_OVERRIDES).get(vertex))
                .map(Integer::valueOf);
    }
}
