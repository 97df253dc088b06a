package notescaping.client.audit;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import notescaping.record.Origin;

/** What an audit made of each input record. */
public final class Findings {
    private final Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
    private final SortedMap<Origin, Verdict> faults =
            new TreeMap<>(Comparator.comparingInt(Origin::partition).thenComparingLong(Origin::offset));

    /** What became of a record. */
    public enum Verdict {
        ANSWERED("answered once"),
        MISSING("missing"),
        REPEATED("repeated"),
        /** Some of a record's results, but not all. Only at-least-once delivery can leave that, after a lost checkpoint. */
        PARTIAL("answered in part"),
        PENDING("not reached yet"),
        RESENT("lost and sent again"),
        EXPIRED("too old to tell");

        private final String words;

        Verdict(String words) {
            this.words = words;
        }
    }

    void add(Origin origin, Verdict verdict) {
        counts.merge(verdict, 1L, Long::sum);
        if (verdict == Verdict.MISSING || verdict == Verdict.REPEATED || verdict == Verdict.PARTIAL) {
            faults.put(origin, verdict);
        }
    }

    public SortedMap<Origin, Verdict> faults() {
        return faults;
    }

    public List<Origin> missing() {
        return faults.keySet().stream()
                .filter(origin -> faults.get(origin) == Verdict.MISSING)
                .toList();
    }

    public String summary() {
        Set<Verdict> always = EnumSet.of(Verdict.ANSWERED, Verdict.MISSING, Verdict.REPEATED, Verdict.PENDING);
        long total = counts.values().stream().mapToLong(Long::longValue).sum();
        return Stream.of(Verdict.values())
                .filter(verdict -> always.contains(verdict) || counts.containsKey(verdict))
                .map(verdict -> counts.getOrDefault(verdict, 0L) + " " + verdict.words)
                .collect(joining(", ", total + (total == 1 ? " record: " : " records: "), ""));
    }
}
