package notescaping.client.audit;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import notescaping.record.Origin;
import notescaping.record.Part;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The records sent under one key and token, in the order of the topic. Works out which share another's outcome. */
final class UploadHistory {
    private final List<Entry> entries = new ArrayList<>();

    /** What the parts of one upload have in common. */
    record Name(@Nullable ByteBuffer key, String token) {}

    /** One record, without its bytes. */
    record Entry(Origin origin, long time, Content content, Outputs.Had had) {}

    /** A replayed part has the bytes of its dead letter, but is no copy that the job would ignore. */
    record Content(Part.Numbered part, int hash, Optional<Origin> copyOf) {}

    /**
     * The parts that no output names.
     *
     * @param covered those that share their upload's results, or were ignored as identical copies
     * @param uncoveredAreWhole whether the uncovered ones would make a whole upload
     */
    record Sorted(List<Entry> covered, List<Entry> resent, List<Entry> uncovered, boolean uncoveredAreWhole) {}

    void add(ConsumerRecord<byte[], byte[]> record, Part.Numbered part, Outputs.Had had) {
        Content content = new Content(part, Arrays.hashCode(record.value()), Origin.copiedIn(record.headers()));
        entries.add(new Entry(Origin.of(record), record.timestamp(), content, had));
    }

    /** Whether the last record completed it, with all its parts before that one. */
    boolean isAnsweredInOnePartition() {
        return entries.get(entries.size() - 1).had().hasResults() && isWhole(entries) && isInOnePartition();
    }

    Sorted sort(Predicate<Origin> wasResent) {
        List<Entry> covered = new ArrayList<>();
        List<Entry> resent = new ArrayList<>();
        List<Entry> open = new ArrayList<>();
        Set<Content> deadLettered = new HashSet<>();
        for (Entry entry : inOrderSeen()) {
            if (entry.had() == Outputs.Had.NOTHING) {
                (wasResent.test(entry.origin()) ? resent : open).add(entry);
            } else if (entry.had().hasResults()) {
                covered.addAll(open);
                open.clear();
                deadLettered.clear();
            } else {
                deadLettered.add(entry.content());
            }
        }
        if (!isWhole(open)) {
            open.stream()
                    .filter(entry -> deadLettered.contains(entry.content()))
                    .forEach(covered::add);
            open.removeIf(entry -> deadLettered.contains(entry.content()));
        }
        return new Sorted(covered, resent, open, isWhole(open));
    }

    /** Across partitions the order is not known, but a part with results was the last that its upload needed. */
    private List<Entry> inOrderSeen() {
        return isInOnePartition()
                ? entries
                : entries.stream()
                        .sorted(Comparator.comparing(entry -> entry.had().hasResults()))
                        .toList();
    }

    private boolean isInOnePartition() {
        return entries.stream()
                .allMatch(entry ->
                        entry.origin().partition() == entries.get(0).origin().partition());
    }

    private static boolean isWhole(List<Entry> parts) {
        return !parts.isEmpty()
                && parts.stream()
                                .map(entry -> entry.content().part().number())
                                .distinct()
                                .count()
                        >= parts.get(0).content().part().total();
    }
}
