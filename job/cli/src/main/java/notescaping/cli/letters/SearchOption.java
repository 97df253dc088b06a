package notescaping.cli.letters;

import java.time.Clock;
import notescaping.client.replay.ReplaySearch;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.ArgumentParsing;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Option;

/** The option --timeout, which bounds the search for replays of dead letters. */
final class SearchOption {
    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "How long to search each topic for replays. Default: ${DEFAULT-VALUE}.")
    private String timeout = "10s";

    ReplaySearch in(KafkaAdmin admin, Terminal terminal) {
        return new ReplaySearch(
                admin, ArgumentParsing.duration("--timeout", timeout), Clock.systemUTC(), terminal.listener());
    }
}
