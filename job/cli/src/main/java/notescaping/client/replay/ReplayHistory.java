package notescaping.client.replay;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import notescaping.client.PositionSet;
import notescaping.record.DeadLetter;
import notescaping.record.Part;
import notescaping.record.SourceParts;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Works out what became of dead letters. Feed it the cases, then the dead letters, then the results that followed them.
 * A rejected record is an original, and a replay sends a copy that names it. Memory grows only with the number of
 * copies.
 */
public final class ReplayHistory {
    /** For a copy of one record, its original. */
    private final PositionMap originals = new PositionMap();

    /** For a record of a replayed or mended upload, the originals that its result would cure. */
    private final Map<TopicPartitionOffset, Collection<TopicPartitionOffset>> curedBy = new HashMap<>();

    private final Map<Part.Name, Set<TopicPartitionOffset>> replayedUploads = new HashMap<>();
    private final PositionSet unanswered = new PositionSet();
    private final PositionMap cures = new PositionMap();
    private final PositionMap newerLetters = new PositionMap();
    private Predicate<DeadLetter> dismissed = letter -> false;

    /** The log start offset of each partition of the cases topic that was read to its end. */
    private Map<TopicPartition, Long> casesReadFrom = Map.of();

    private boolean readAllOutcomes;

    /** Whether a later change has replaced a rejected record. Only a changelog has such changes. */
    private Predicate<TopicPartitionOffset> superseded = record -> false;

    void endRows(Predicate<TopicPartitionOffset> replaced) {
        superseded = replaced;
    }

    void endDismissals(Predicate<DeadLetter> closed) {
        dismissed = closed;
    }

    void addCase(ConsumerRecord<byte[], byte[]> record) {
        List<TopicPartitionOffset> copied = SourceParts.originalsOf(record.headers());
        copied.forEach(unanswered::add);
        if (Part.of(record.headers()) instanceof Part.Numbered part) {
            // An upload's result names only the part that completed it, which need not be a copy.
            Part.Name upload = part.nameUnder(record.key());
            copied.forEach(original -> replayedUploads
                    .computeIfAbsent(upload, first -> new HashSet<>())
                    .add(original));
            Optional.ofNullable(replayedUploads.get(upload))
                    .ifPresent(parts -> curedBy.put(TopicPartitionOffset.of(record), parts));
        } else if (copied.size() == 1 && copied.get(0).topic().equals(record.topic())) {
            originals.put(TopicPartitionOffset.of(record), copied.get(0));
        } else if (!copied.isEmpty()) {
            curedBy.put(TopicPartitionOffset.of(record), copied);
        }
    }

    void endCases(Map<TopicPartition, Long> startOffsets) {
        casesReadFrom = startOffsets;
    }

    void addLetter(DeadLetter letter) {
        SourceParts.originalsOf(letter.headers()).forEach(original -> {
            unanswered.remove(original);
            newerLetters.put(original, letter.position());
        });
    }

    void addResultFor(TopicPartitionOffset source) {
        for (TopicPartitionOffset original :
                curedBy.getOrDefault(source, originals.get(source).map(List::of).orElse(List.of()))) {
            unanswered.remove(original);
            cures.put(original, source);
        }
    }

    void endOutcomes() {
        readAllOutcomes = true;
    }

    boolean awaitsOutcomes() {
        return unanswered.size() > 0;
    }

    public LetterState stateOf(DeadLetter letter) {
        TopicPartitionOffset source = letter.source();
        if (newerLetters.get(source).isPresent()) {
            return LetterState.FAILED_AGAIN;
        }
        if (cures.get(source).isPresent()) {
            return LetterState.CURED;
        }
        if (unanswered.contains(source) && readAllOutcomes) {
            return LetterState.REPLAYED;
        }
        if (dismissed.test(letter)) {
            return LetterState.DISMISSED;
        }
        if (unanswered.contains(source)) {
            return LetterState.UNKNOWN;
        }
        if (superseded.test(source)) {
            return LetterState.SUPERSEDED;
        }
        // If retention has removed records after the original, a copy may have been among them.
        return casesReadFrom.getOrDefault(source.topicPartition(), Long.MAX_VALUE) <= source.offset() + 1
                ? LetterState.NEVER_REPLAYED
                : LetterState.UNKNOWN;
    }

    /** Returns the record whose results cured the letter. */
    public Optional<TopicPartitionOffset> cureOf(DeadLetter letter) {
        return cures.get(letter.source());
    }

    /** Returns the position of the letter that this one's replay produced, if it failed again. */
    public Optional<String> newerLetter(DeadLetter letter) {
        return newerLetters.get(letter.source()).map(newer -> newer.partition() + ":" + newer.offset());
    }

    /** As in "cured", or "failed again as 0:7". */
    public String describe(DeadLetter letter) {
        return stateOf(letter).name().toLowerCase(Locale.ROOT).replace('_', ' ')
                + newerLetter(letter).map(" as "::concat).orElse("");
    }
}
