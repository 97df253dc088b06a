package notescaping.client.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import notescaping.record.EscapeHeaders;
import notescaping.record.Origin;
import notescaping.record.Part;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The records sent under one key and token, in the order of the topic. Works out which share another's outcome. */
final class UploadHistory {
    private final List<Entry> entries = new ArrayList<>();

    private record Entry(
            Audit.Input input,
            Part.Numbered part,
            List<Object> content,
            @Nullable Tally tally) {}

    /**
     * The parts that no output names.
     *
     * @param covered those that share their upload's results, or were ignored as identical copies
     * @param uncoveredAreWhole whether the uncovered ones would make a whole upload
     */
    record Sorted(
            List<Audit.Input> covered,
            List<Audit.Input> resent,
            List<Audit.Input> uncovered,
            boolean uncoveredAreWhole) {}

    void add(Audit.Input input, Part.Numbered part, ConsumerRecord<byte[], byte[]> record, @Nullable Tally tally) {
        // A replayed part has the bytes of its dead letter, but is no copy that the job would ignore.
        String copyOf =
                EscapeHeaders.text(record.headers(), EscapeHeaders.COPY_OF).orElse("");
        entries.add(new Entry(input, part, List.of(part, Arrays.hashCode(record.value()), copyOf), tally));
    }

    Sorted sort(Predicate<Origin> wasResent) {
        List<Audit.Input> covered = new ArrayList<>();
        List<Audit.Input> resent = new ArrayList<>();
        List<Entry> open = new ArrayList<>();
        Set<List<Object>> deadLettered = new HashSet<>();
        for (Entry entry : inOrderSeen()) {
            Tally tally = entry.tally();
            if (tally == null && wasResent.test(entry.input().origin())) {
                resent.add(entry.input());
            } else if (tally == null) {
                open.add(entry);
            } else if (tally.hasResults()) {
                open.forEach(earlier -> covered.add(earlier.input()));
                open.clear();
                deadLettered.clear();
            } else {
                deadLettered.add(entry.content());
            }
        }
        if (!isWhole(open)) {
            open.stream()
                    .filter(entry -> deadLettered.contains(entry.content()))
                    .forEach(copy -> covered.add(copy.input()));
            open.removeIf(entry -> deadLettered.contains(entry.content()));
        }
        return new Sorted(covered, resent, open.stream().map(Entry::input).toList(), isWhole(open));
    }

    /** Across partitions the order is not known, but a part with results was the last that its upload needed. */
    private List<Entry> inOrderSeen() {
        boolean onePartition = entries.stream()
                        .map(entry -> entry.input().origin().partition())
                        .distinct()
                        .count()
                == 1;
        return onePartition
                ? entries
                : entries.stream()
                        .sorted(Comparator.comparing(
                                entry -> entry.tally() != null && entry.tally().hasResults()))
                        .toList();
    }

    private static boolean isWhole(List<Entry> parts) {
        return !parts.isEmpty()
                && parts.stream().map(entry -> entry.part().number()).distinct().count()
                        >= parts.get(0).part().total();
    }
}
