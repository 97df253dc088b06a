package notescaping.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import notescaping.client.DeadLetter;
import notescaping.client.DeadLetterTopic;
import notescaping.client.Resender;
import notescaping.client.TopicReader;
import notescaping.kafka.KafkaSettings;
import notescaping.options.KafkaOptions;
import notescaping.printable.Printable;
import notescaping.record.EscapeHeaders;
import notescaping.record.Origin;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends dead letters in again. */
@Command(name = "replay", description = "Send dead letters to the cases topic again, each once.")
final class ReplayCommand extends Action {
    @Parameters(paramLabel = "POSITION", description = "PARTITION:OFFSET of a letter to send. With none, all are sent.")
    private List<String> positions = new ArrayList<>();

    @Mixin
    private CodeFilter codes;

    @Option(names = "--dry-run", description = "Print what would be sent, and send nothing.")
    private boolean dryRun;

    @Option(names = "--again", description = "Also send letters that were replayed before, or that come from a replay.")
    private boolean again;

    @Mixin
    private KafkaOptions kafka;

    private int sent;
    private int skipped;
    private int failed;

    @Override
    int run(Terminal terminal) {
        KafkaSettings settings = kafka.settings();
        Predicate<DeadLetter> byCode = codes.value();
        try (DeadLetterTopic topic = new DeadLetterTopic(settings, terminal)) {
            Set<Origin> named = positions.stream()
                    .map(topic::recordAt)
                    .map(TopicReader::originOf)
                    .collect(Collectors.toSet());
            // The letters are listed first, so that those which this replay causes are never among them.
            Map<Origin, Origin> chosen = new HashMap<>();
            Set<String> failedAgain = new HashSet<>();
            topic.forEach((letter, record) -> {
                letter.header(EscapeHeaders.COPY_OF).ifPresent(failedAgain::add);
                if (byCode.test(letter) && (named.isEmpty() || named.contains(letter.position()))) {
                    chosen.put(letter.position(), letter.source());
                }
            });
            try (Resender resender = new Resender(settings, topic.cluster(), chosen.values())) {
                Set<Origin> seen = new HashSet<>();
                topic.forEach((letter, record) -> {
                    // Under at-least-once, one record can have two letters.
                    if (chosen.containsKey(letter.position()) && seen.add(letter.source())) {
                        if (isDue(
                                letter,
                                resender,
                                failedAgain.contains(letter.source().toString()))) {
                            replay(letter, topic.original(letter, record), resender, terminal);
                        } else {
                            skipped++;
                        }
                    }
                });
                resender.finish();
            }
        }
        terminal.flush();
        terminal.say((dryRun ? "Would replay " : "Replayed ") + sent + "."
                + (skipped == 0
                        ? ""
                        : " Skipped " + skipped + " that had a replay already; --again sends such records once more."));
        return failed == 0 ? ExitCode.OK : ExitCode.FAULT_FOUND;
    }

    /** Of a record that has failed several times, only the newest letter is sent, unless an older one is named. */
    private boolean isDue(DeadLetter letter, Resender resender, boolean hasNewerLetter) {
        boolean named = !positions.isEmpty();
        if (again) {
            return named || !hasNewerLetter;
        }
        return !hasNewerLetter && !resender.wasResent(letter.source()) && (named || letter.replays() == 0);
    }

    private void replay(
            DeadLetter letter,
            Optional<ConsumerRecord<byte[], byte[]>> original,
            Resender resender,
            Terminal terminal) {
        Optional<String> problem = original.isEmpty() ? Optional.of(DeadLetterTopic.gone(letter)) : Optional.empty();
        if (original.isPresent() && !dryRun) {
            problem = resender.resend(original.get(), letter.source(), OptionalInt.of(letter.replays() + 1));
        }
        if (problem.isPresent()) {
            failed++;
            terminal.complain("not replayed: " + problem.get());
        } else {
            sent++;
            terminal.row(letter.name(), letter.code(), Printable.shortened(letter.id(), 80));
        }
    }
}
