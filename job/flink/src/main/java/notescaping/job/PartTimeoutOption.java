package notescaping.job;

import java.time.Duration;
import notescaping.kafka.Usage;
import org.apache.flink.annotation.Internal;
import picocli.CommandLine.Option;

/** The option that says how long an upload may stay open. */
@Internal
public final class PartTimeoutOption {
    @Option(
            names = "--part-timeout",
            paramLabel = "DURATION",
            description = "How long the job waits for an upload's other parts. Default: ${DEFAULT-VALUE}.")
    private String partTimeout = "10min";

    public Duration value() {
        return Usage.duration("--part-timeout", partTimeout);
    }
}
