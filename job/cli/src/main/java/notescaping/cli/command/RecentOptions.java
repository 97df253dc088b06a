package notescaping.cli.command;

import notescaping.client.RecentRecords;
import notescaping.setup.SetupException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options --since, --until and --tail, which limit a command to a topic's recent records. */
public final class RecentOptions {
    @Mixin
    private PeriodOptions period;

    @Option(names = "--tail", paramLabel = "N", description = "Only the newest N, oldest first.")
    private @Nullable Integer tail;

    public RecentRecords value() {
        if (tail != null && tail < 0) {
            throw new SetupException("--tail must be at least 0");
        }
        return tail == null ? period.value() : period.value().withTail(tail);
    }
}
