package notescaping.remote;

import java.util.List;
import java.util.Map;
import notescaping.setup.SetupException;
import org.apache.flink.client.deployment.application.executors.EmbeddedExecutor;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.JobManagerOptions;

/** Checks that a cluster can accept the job: a session cluster of the right Flink release. */
public final class SessionCluster {
    /** The setting by which "escape up" marks its cluster. */
    public static final String ONE_JOB_ONLY = "escape.up";

    private static final List<String> RELEASES = List.of("2.2", "2.3");

    private SessionCluster() {}

    public static void require(RemoteFlink flink) {
        requireKnownRelease(flink.overview().getVersion());
        Map<String, String> settings = flink.settings();
        if (EmbeddedExecutor.NAME.equals(settings.get(DeploymentOptions.TARGET.key()))) {
            throw new SetupException(
                    "Flink at " + flink.address() + " runs in application mode, and ends with its one job;"
                            + " deploy it again with the new jar, or name a session cluster");
        }
        if (settings.containsKey(ONE_JOB_ONLY)) {
            throw new SetupException("Flink at " + flink.address() + " belongs to 'escape up', which ends with its"
                    + " own job; name another cluster with --flink");
        }
    }

    /** A graph is sent as serialized Java objects, which a release that was not tried may misread. */
    static void requireKnownRelease(String version) {
        if (RELEASES.stream().noneMatch(release -> version.startsWith(release + "."))) {
            throw new SetupException(
                    "the cluster runs Flink " + version + ", and this command can submit only to Flink "
                            + String.join(" and ", RELEASES) + "; use that cluster's own 'flink run'");
        }
    }

    /** False if the cluster starts TaskManagers as they are needed, or runs a job on as many slots as there are. */
    static boolean needsAllSlots(Map<String, String> settings) {
        return !settings.getOrDefault(DeploymentOptions.TARGET.key(), "").matches("(kubernetes|yarn)-session")
                && !settings.getOrDefault(JobManagerOptions.SCHEDULER.key(), "").equalsIgnoreCase("adaptive");
    }
}
