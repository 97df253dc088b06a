package notescaping.cli.letters;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import notescaping.cli.command.FormatOption;
import notescaping.cli.command.RecentOptions;
import notescaping.cli.command.Subcommand;
import notescaping.client.DeadLetterTopic;
import notescaping.client.Json;
import notescaping.client.RecentRecords;
import notescaping.client.replay.ReplayHistory;
import notescaping.client.replay.ReplaySearch;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.KafkaOptions;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code escape dead-letters list}: lists dead letters, and what became of each. */
@Command(
        name = "list",
        description = "Print each dead letter's position, code, id, message and time, and what became of it.",
        footer = "  escape dead-letters list --open --since 2h")
final class ListCommand implements Subcommand {
    @Mixin
    private LetterFilter filter;

    @Mixin
    private RecentOptions recent;

    @Option(names = "--open", description = "Only letters that are not known to have been replayed or dismissed.")
    private boolean open;

    @Mixin
    private SearchOption searchOption;

    @Option(names = "--summary", description = "Print only how many there are of each code.")
    private boolean summary;

    @Mixin
    private FormatOption format;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) {
        Predicate<DeadLetter> wanted = filter.value();
        RecentRecords recentRecords = recent.value();
        boolean json = format.isJson();
        Map<String, Long> counts = new TreeMap<>();
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings());
                DeadLetterTopic topic = new DeadLetterTopic(admin, terminal.listener())) {
            ReplaySearch search = searchOption.in(admin, terminal);
            ReplayHistory history = open || !summary
                    ? search.of(topic, open ? recentRecords.withoutTail() : recentRecords, wanted)
                    : new ReplayHistory();
            topic.forEachIn(
                    recentRecords,
                    wanted.and(letter -> !open || history.stateOf(letter).isOpen()),
                    letter -> {
                        counts.merge(letter.code(), 1L, Long::sum);
                        if (!summary) {
                            print(letter, history, json, terminal);
                        }
                    });
            if (counts.isEmpty()) {
                terminal.notice(open ? "No open dead letters." : "No dead letters.");
            } else if (summary) {
                counts.forEach((code, count) -> printCount(code, count, json, terminal));
            }
            return open && !search.wasComplete() ? ExitCode.CANNOT_RUN : ExitCode.OK;
        }
    }

    private static void printCount(String code, long count, boolean json, Terminal terminal) {
        if (json) {
            terminal.line(Json.object().put("code", code).put("count", count).toString());
        } else {
            terminal.row(code, count);
        }
    }

    private static void print(DeadLetter letter, ReplayHistory history, boolean json, Terminal terminal) {
        if (!json) {
            terminal.row(
                    letter.name(),
                    letter.code(),
                    Printable.shortened(letter.id(), 80),
                    LetterChoice.messageOf(letter),
                    letter.time().truncatedTo(ChronoUnit.SECONDS),
                    history.describe(letter));
            return;
        }
        ObjectNode line = Json.object()
                .put("position", letter.name())
                .put("id", letter.id())
                .put("code", letter.code())
                .put("message", letter.message())
                .put("replays", letter.replays())
                .put("truncated", letter.isTruncated());
        letter.caseIds().forEach(line.putArray("caseIds")::add);
        Json.withSource(line, letter.source());
        line.put("time", letter.time().toString())
                .put("state", history.stateOf(letter).name());
        history.newerLetter(letter).ifPresent(position -> line.put("failedAgainAs", position));
        terminal.line(line.toString());
    }
}
