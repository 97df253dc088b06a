package notescaping.client;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import notescaping.record.DeadLetter;
import notescaping.record.Part;
import notescaping.record.TopicPartitionOffset;
import notescaping.solver.ErrorCode;

/** Finds the dead letters that belong together, as the parts of one upload. */
public final class RejectedUploads {
    private final Map<TopicPartitionOffset, Upload> byLetter = new HashMap<>();

    /**
     * The letters of one document.
     *
     * @param parts one letter for each part that came, by its number. A whole record is its own only part
     * @param sources every record that has one of its letters
     */
    public record Upload(NavigableMap<Integer, DeadLetter> parts, Set<TopicPartitionOffset> sources) {
        public DeadLetter first() {
            return parts.firstEntry().getValue();
        }

        /** Whether its parts join to the document that was sent. */
        public boolean isWhole() {
            return !(Part.of(first().headers()) instanceof Part.Numbered part)
                    || (parts.size() == part.total() && !first().code().equals(ErrorCode.BAD_PART.name()));
        }
    }

    /** An upload's parts fail in the same words, unless they came too far apart. */
    private record Failure(Part.Name name, String words, int replays) {
        static Failure of(DeadLetter letter) {
            return new Failure(
                    nameOf(letter).orElseThrow(),
                    letter.code().equals(ErrorCode.INCOMPLETE.name()) ? "" : letter.message(),
                    letter.replays());
        }
    }

    /** Reads the topic for the letters of these uploads. */
    public static RejectedUploads find(DeadLetterTopic topic, Set<Part.Name> names) {
        List<DeadLetter> letters = new ArrayList<>();
        if (!names.isEmpty()) {
            topic.forEachIn(
                    RecentRecords.ALL,
                    letter -> nameOf(letter).filter(names::contains).isPresent(),
                    letters::add);
        }
        return new RejectedUploads(letters);
    }

    /** Adds the letters of the other parts of each chosen upload. */
    public static LetterSelection withAllParts(DeadLetterTopic topic, LetterSelection chosen) {
        List<DeadLetter> parts = new ArrayList<>();
        topic.forEachIn(
                chosen.period(),
                letter -> chosen.includes(letter) && nameOf(letter).isPresent(),
                parts::add);
        RejectedUploads uploads = find(
                topic, parts.stream().flatMap(part -> nameOf(part).stream()).collect(toSet()));
        Set<TopicPartitionOffset> sources = parts.stream()
                .flatMap(part -> uploads.of(part).sources().stream())
                .collect(toSet());
        return parts.isEmpty()
                ? chosen
                : new LetterSelection(
                        RecentRecords.ALL,
                        Set.of(),
                        letter -> chosen.includes(letter) || sources.contains(letter.source()));
    }

    RejectedUploads(List<DeadLetter> partsLetters) {
        Map<Failure, Upload> latest = new HashMap<>();
        partsLetters.stream()
                .sorted(Comparator.comparingInt(
                                (DeadLetter letter) -> letter.source().partition())
                        .thenComparingLong(letter -> letter.source().offset()))
                .forEach(letter -> {
                    int number = ((Part.Numbered) Part.of(letter.headers())).number();
                    Upload upload = latest.get(Failure.of(letter));
                    if (upload == null || startsAnother(letter, number, upload)) {
                        upload = new Upload(new TreeMap<>(), new LinkedHashSet<>());
                        latest.put(Failure.of(letter), upload);
                    }
                    upload.parts().putIfAbsent(number, letter);
                    upload.sources().add(letter.source());
                    byLetter.put(letter.position(), upload);
                });
    }

    /** A producer may use a token again. Only a conflict puts two records of one number in an upload. */
    private static boolean startsAnother(DeadLetter letter, int number, Upload upload) {
        return upload.parts().containsKey(number)
                && !upload.sources().contains(letter.source())
                && !letter.code().equals(ErrorCode.BAD_PART.name());
    }

    /** Returns empty if the letter is not of a part. */
    public static Optional<Part.Name> nameOf(DeadLetter letter) {
        return Part.of(letter.headers()) instanceof Part.Numbered part
                ? Optional.of(part.nameUnder(letter.key()))
                : Optional.empty();
    }

    public Upload of(DeadLetter letter) {
        Upload known = byLetter.get(letter.position());
        return known != null ? known : new Upload(new TreeMap<>(Map.of(1, letter)), Set.of(letter.source()));
    }
}
