package notescaping.cli.topics;

import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import notescaping.cli.command.FormatOption;
import notescaping.cli.command.RecentOptions;
import notescaping.cli.command.Subcommand;
import notescaping.client.RecentRecords;
import notescaping.client.TopicFollower;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.options.KafkaOptions;
import notescaping.record.StoredResult;
import notescaping.record.TopicPartitionOffset;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code escape results}: prints the committed results. */
@Command(
        name = "results",
        description = "Print the committed results, each with its id.",
        footer = "  escape results --follow --tail 10 -b kafka:9092")
public final class ResultsCommand implements Subcommand {
    @Option(names = "--follow", description = "Go on printing new results until stopped.")
    private boolean follow;

    @Option(names = "--id", paramLabel = "ID", description = "Only the results with this id.")
    private @Nullable String id;

    @Mixin
    private RecentOptions recent;

    @Mixin
    private FormatOption format;

    @Mixin
    private KafkaOptions kafka;

    private boolean printedAny;

    @Override
    public int run(Terminal terminal) {
        KafkaSettings settings = kafka.settings();
        String topic = settings.resultsTopic();
        RecentRecords recentRecords = recent.value();
        boolean json = format.isJson();
        Consumer<StoredResult> print = result -> print(result, json, terminal);
        try (KafkaAdmin admin = new KafkaAdmin(settings)) {
            // Without --tail, the follower reads the backlog too, so that it survives an outage at any point.
            Map<TopicPartition, Long> next = follow && recentRecords.tail().isEmpty()
                    ? recentRecords.startOffsets(admin, topic)
                    : recentRecords.read(admin, topic, record -> wanted(record, terminal), print);
            if (follow) {
                try (TopicFollower results = new TopicFollower(admin, next, terminal.listener())) {
                    terminal.flush();
                    terminal.notice("Following " + topic + ". Ctrl-C stops.");
                    while (true) {
                        for (ConsumerRecord<byte[], byte[]> record : results.poll()) {
                            wanted(record, terminal)
                                    .filter(result -> recentRecords.isRecent(record))
                                    .ifPresent(print);
                        }
                        terminal.flush();
                    }
                }
            }
        }
        if (!printedAny) {
            terminal.notice(
                    id == null && recentRecords.equals(RecentRecords.ALL)
                            ? "No results in " + topic + ". 'escape status' tells whether the job is running."
                            : "No such results in " + topic + ".");
        }
        return ExitCode.OK;
    }

    private Optional<StoredResult> wanted(ConsumerRecord<byte[], byte[]> record, Terminal terminal) {
        Optional<StoredResult> result = StoredResult.of(record);
        if (result.isEmpty()) {
            terminal.notice("Skipped " + TopicPartitionOffset.of(record) + ", which is not a result.");
        }
        return result.filter(found -> id == null || id.equals(found.id()));
    }

    private void print(StoredResult result, boolean json, Terminal terminal) {
        printedAny = true;
        if (json) {
            terminal.line(result.json());
        } else {
            terminal.row(result.id(), result.answer());
        }
    }
}
