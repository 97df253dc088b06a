package notescaping.options;

import java.time.Duration;
import picocli.CommandLine.Option;

/** The option that says how long an upload may stay open. */
public final class PartTimeoutOption {
    @Option(
            names = "--part-timeout",
            paramLabel = "DURATION",
            description = "How long the job waits for an upload's other parts. Default: ${DEFAULT-VALUE}.")
    private String partTimeout = "10min";

    public Duration value() {
        return ArgumentParsing.duration("--part-timeout", partTimeout);
    }
}
