package notescaping.cli.command;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import notescaping.client.RecentRecords;
import notescaping.options.Instants;
import notescaping.setup.SetupException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options --since and --until, which limit a command to the records written in a period. */
public final class PeriodOptions {
    public static final String FORMS = "a duration such as 2h, a date in UTC, or an instant such as 2026-01-31T09:30Z.";

    @Option(names = "--since", paramLabel = "WHEN", description = "Only those written since then: " + FORMS)
    private @Nullable String since;

    @Option(
            names = "--until",
            paramLabel = "WHEN",
            description = "Only those written before then, or on that date at the latest.")
    private @Nullable String until;

    public RecentRecords value() {
        Optional<Instant> from =
                Optional.ofNullable(since).map(when -> Instants.orAgo("--since", when, Clock.systemUTC()));
        Optional<Instant> to =
                Optional.ofNullable(until).map(when -> Instants.until("--until", when, Clock.systemUTC()));
        if (from.isPresent() && to.isPresent() && !from.get().isBefore(to.get())) {
            throw new SetupException("--since is " + from.get() + ", which is not before --until, " + to.get());
        }
        return new RecentRecords(from, to, OptionalInt.empty());
    }
}
