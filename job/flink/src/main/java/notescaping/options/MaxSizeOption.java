package notescaping.options;

import notescaping.kafka.SetupException;
import notescaping.solver.rules.Limits;
import picocli.CommandLine.Option;

/** The option that sets the problem's size bound. */
public final class MaxSizeOption {
    @Option(
            names = "--max-size",
            paramLabel = "N",
            description = "The most floors, rooms or ladders in a case, up to 1000000. Default: ${DEFAULT-VALUE}.")
    private int maxSize = Limits.DEFAULT_MAX_SIZE;

    public int value() {
        if (maxSize < 2 || maxSize > Limits.LARGEST_MAX_SIZE) {
            throw new SetupException("--max-size is " + maxSize + ", but must be from 2 to " + Limits.LARGEST_MAX_SIZE);
        }
        return maxSize;
    }
}
