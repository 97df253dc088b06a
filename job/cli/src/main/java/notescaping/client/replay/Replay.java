package notescaping.client.replay;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import notescaping.client.DeadLetterTopic;
import notescaping.client.LetterSelection;
import notescaping.client.PositionSet;
import notescaping.client.RecentRecords;
import notescaping.client.RejectedUploads;
import notescaping.client.Resender;
import notescaping.kafka.KafkaAdmin;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.Part;
import notescaping.record.SourceParts;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Sends dead letters to the cases topic again, each once: as they were, or with mended files as their values. */
public final class Replay {
    private final KafkaAdmin admin;
    private final DeadLetterTopic topic;
    private final LetterSelection chosen;
    private final Options options;

    // Letters are read twice rather than held. These take a few bytes for each.
    private final PositionSet candidates = new PositionSet();
    private final PositionMap newerLetters = new PositionMap();
    private final PositionSet sources = new PositionSet();
    private final PositionSet sharedSources = new PositionSet();
    private final Set<Rejected> seenOfShared = new HashSet<>();
    private final Set<Part.Name> mendedUploads = new HashSet<>();
    private final ReplaySearchBounds bounds = new ReplaySearchBounds();
    private long skipped;
    private long dismissed;
    private long failed;

    /** With {@code again}, it includes letters that were replayed or dismissed, or that come from a replay. */
    public record Options(boolean again, boolean dryRun, Optional<MendedFiles> mended) {}

    /** How many letters were sent, were left out for each reason, and could not be sent. */
    public record Totals(long sent, long skipped, long dismissed, long superseded, long failed) {}

    /** Identifies a rejected record. The timestamp tells it from a record at the same offset of a recreated topic. */
    private record Rejected(TopicPartitionOffset source, Optional<String> time) {}

    public Replay(KafkaAdmin admin, DeadLetterTopic topic, LetterSelection chosen, Options options) {
        this.admin = admin;
        this.topic = topic;
        this.chosen = chosen;
        this.options = options;
    }

    /** {@code sent} returns what to do once Kafka has a letter's copy. That must not hold the letter, which can be large. */
    public Totals run(Function<DeadLetter, Runnable> sent, Consumer<String> report) {
        Consumer<String> fail = report.andThen(problem -> failed++);
        listLetters(fail);
        Map<TopicPartition, Long> from = bounds.firstPossibleCopies(admin);
        Predicate<TopicPartitionOffset> copied = Resender.copied(admin, from);
        Predicate<DeadLetter> closed = Dismissals.read(admin);
        RejectedUploads uploads = RejectedUploads.find(topic, mendedUploads);
        try (Resender resender = new Resender(admin, options.dryRun(), from, bounds::hasSource)) {
            long count = resender.sendAll(() -> topic.forEachOriginal(
                    chosen.period(),
                    letter -> candidates.contains(letter.position())
                            && isFirstOfRecord(letter)
                            && !hasOutdatedFile(letter, fail)
                            && isDue(letter, copied.test(letter.source()), closed.test(letter)),
                    (letter, original) -> original.map(
                                    found -> send(letter, found, uploads, resender, sent.apply(letter)))
                            .orElseGet(() -> Optional.of(DeadLetterTopic.gone(letter)))
                            .ifPresent(fail)));
            return new Totals(count, skipped, dismissed, resender.superseded(), failed);
        }
    }

    /** Lists the letters before any is sent, so that letters caused by this replay are never replayed by it. */
    private void listLetters(Consumer<String> fail) {
        Map<TopicPartitionOffset, Path> unmatched =
                new HashMap<>(options.mended().map(MendedFiles::files).orElse(Map.of()));
        topic.forEachIn(
                options.mended().isPresent()
                        ? RecentRecords.ALL
                        : chosen.period().onward(),
                letter -> true,
                letter -> {
                    SourceParts.originalsOf(letter.headers())
                            .forEach(original -> newerLetters.put(original, letter.position()));
                    boolean hasFile = unmatched.remove(letter.position()) != null;
                    if (chosen.includes(letter) && (hasFile || options.mended().isEmpty())) {
                        candidates.add(letter.position());
                        bounds.add(letter);
                        if (!sources.add(letter.source())) {
                            sharedSources.add(letter.source());
                        }
                        RejectedUploads.nameOf(letter).filter(any -> hasFile).ifPresent(mendedUploads::add);
                    }
                });
        unmatched.values().stream()
                .sorted()
                .forEach(file -> fail.accept(
                        file + " is for no letter that " + admin.kafka().deadLettersTopic() + " still holds"));
        options.mended()
                .ifPresent(mended -> chosen.named().stream()
                        .filter(position -> !mended.files().containsKey(position))
                        .forEach(position -> fail.accept(
                                "the folder has no file for " + position.partition() + ":" + position.offset())));
    }

    /** A replay since the export may have replaced a file's letter. Skipping the file would lose the user's edit. */
    private boolean hasOutdatedFile(DeadLetter letter, Consumer<String> fail) {
        Optional<String> problem = options.mended()
                .flatMap(mended -> newerLetters
                        .get(letter.source())
                        .map(newer -> mended.files().get(letter.position())
                                + " is for a letter that was replayed, and failed again as " + newer.partition() + ":"
                                + newer.offset() + "; rename it for that letter, or remove it"));
        problem.ifPresent(fail);
        return problem.isPresent();
    }

    /** Under at-least-once, one record can have two letters. Of two files for one, either may be the one that was edited. */
    private boolean isFirstOfRecord(DeadLetter letter) {
        return options.mended().isPresent()
                || !sharedSources.contains(letter.source())
                || seenOfShared.add(rejectedBy(letter));
    }

    private static Rejected rejectedBy(DeadLetter letter) {
        return new Rejected(letter.source(), letter.header(EscapeHeaders.SOURCE_TIMESTAMP));
    }

    /**
     * For a record that has failed several times, only the newest letter is sent, unless the user names an older one. A
     * file names its letter too, but does not undo a dismissal.
     */
    private boolean isDue(DeadLetter letter, boolean wasCopied, boolean wasDismissed) {
        boolean isNamed = !chosen.named().isEmpty() || options.mended().isPresent();
        boolean hasNewerLetter = newerLetters.get(letter.source()).isPresent();
        boolean due = options.again()
                ? isNamed || !hasNewerLetter
                : !hasNewerLetter && !wasCopied && (isNamed || letter.replays() == 0);
        boolean closed = wasDismissed && !options.again() && chosen.named().isEmpty();
        skipped += due ? 0 : 1;
        dismissed += due && closed ? 1 : 0;
        return due && !closed;
    }

    private Optional<String> send(
            DeadLetter letter,
            ConsumerRecord<byte[], byte[]> original,
            RejectedUploads uploads,
            Resender resender,
            Runnable onSent) {
        if (options.mended().isEmpty()) {
            return resender.resend(original, letter.source(), OptionalInt.of(letter.replays() + 1), onSent);
        }
        List<TopicPartitionOffset> originals = Stream.concat(
                        Stream.of(letter.source()), uploads.of(letter).sources().stream())
                .distinct()
                .toList();
        return options.mended().get().ifValid(letter, original, document -> {
            if (sharedSources.contains(letter.source()) && !seenOfShared.add(rejectedBy(letter))) {
                skipped++;
                return Optional.empty();
            }
            return resender.resendMended(original, originals, letter.replays() + 1, document, onSent);
        });
    }
}
