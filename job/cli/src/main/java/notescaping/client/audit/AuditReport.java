package notescaping.client.audit;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import notescaping.client.Json;
import notescaping.client.Resender;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicReader;
import notescaping.outcome.OffsetTable;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The result of an audit: a verdict for each record of the cases topic. */
public final class AuditReport {
    private static final List<Verdict> ALL = List.of(Verdict.values());

    /** A record's byte holds its verdict's index in {@link #ALL} plus 1, and this bit if the record has been resent. */
    private static final int COPIED = 1 << 6;

    private final String topic;
    private final OffsetTable table = new OffsetTable();
    private final long[] counts = new long[ALL.size()];
    private final Set<String> uncertainties = new LinkedHashSet<>();
    private final Map<TopicPartition, Long> firstMissing = new HashMap<>();
    private boolean mendable;

    AuditReport(String topic) {
        this.topic = topic;
    }

    void add(TopicPartitionOffset record, Verdict verdict) {
        int copied = table.get(record) & COPIED;
        int index = ALL.indexOf(copied != 0 && verdict.isReplacedByCopy() ? Verdict.RESENT : verdict);
        table.set(record, copied | (index + 1));
        counts[index]++;
    }

    /** Marks a record as resent, and updates its verdict if it has one already. */
    void markCopied(TopicPartitionOffset original) {
        Verdict before = verdict(table.get(original));
        table.set(original, COPIED);
        if (before != null) {
            counts[ALL.indexOf(before)]--;
            add(original, before);
        }
    }

    boolean hasCopy(TopicPartitionOffset record) {
        return (table.get(record) & COPIED) != 0;
    }

    void addUncertainty(String why) {
        uncertainties.add(why);
    }

    /**
     * Records each partition's first missing offset, and whether the job may still write any missing outcome itself.
     */
    void conclude(Predicate<TopicPartitionOffset> isSettled) {
        forEachFault((record, verdict) -> {
            if (verdict == Verdict.MISSING) {
                firstMissing.putIfAbsent(record.topicPartition(), record.offset());
                mendable |= !isSettled.test(record);
            }
        });
    }

    private static @Nullable Verdict verdict(int value) {
        return (value & ~COPIED) == 0 ? null : ALL.get((value & ~COPIED) - 1);
    }

    public void forEachFault(BiConsumer<TopicPartitionOffset, Verdict> each) {
        if (hasFaults()) {
            for (int partition : table.partitions()) {
                table.forEach(partition, offset -> {
                    TopicPartitionOffset record = new TopicPartitionOffset(topic, partition, offset);
                    Verdict verdict = verdict(table.get(record));
                    if (verdict != null && verdict.isFault()) {
                        each.accept(record, verdict);
                    }
                });
            }
        }
    }

    public boolean hasFaults() {
        return ALL.stream().anyMatch(verdict -> verdict.isFault() && count(verdict) > 0);
    }

    public long count(Verdict verdict) {
        return counts[ALL.indexOf(verdict)];
    }

    /** The reasons why the audit could not be sure of some records. */
    public Set<String> uncertainties() {
        return uncertainties;
    }

    /**
     * Whether a missing record is past the settled offset, so that the job will write its outcome when it is restored.
     */
    public boolean isMendable() {
        return mendable;
    }

    private long records() {
        return LongStream.of(counts).sum();
    }

    public String json() {
        ObjectNode json = Json.object()
                .put("status", hasFaults() ? "PROBLEM" : uncertainties.isEmpty() ? "OK" : "UNKNOWN")
                .put("records", records());
        ALL.forEach(verdict -> json.put(verdict.field(), count(verdict)));
        uncertainties.forEach(json.putArray("uncertainties")::add);
        return json.toString();
    }

    public String summary() {
        Set<Verdict> always = EnumSet.of(Verdict.ANSWERED, Verdict.MISSING, Verdict.REPEATED, Verdict.PENDING);
        long total = records();
        return ALL.stream()
                .filter(verdict -> always.contains(verdict) || count(verdict) > 0)
                .map(verdict -> count(verdict) + " " + verdict.label())
                .collect(joining(", ", total + (total == 1 ? " record: " : " records: "), ""));
    }

    /** Publishes each missing record again, and returns how many. */
    public long repair(KafkaAdmin admin, Consumer<String> failed) {
        Predicate<TopicPartitionOffset> copied = Resender.copied(admin, firstMissing);
        try (Resender resender = new Resender(
                        admin, false, firstMissing, record -> verdict(table.get(record)) == Verdict.MISSING);
                TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            return resender.sendAll(() -> reader.readToEnd(firstMissing, record -> {
                TopicPartitionOffset position = TopicPartitionOffset.of(record);
                if (verdict(table.get(position)) == Verdict.MISSING && !copied.test(position)) {
                    resender.resend(record, position, OptionalInt.empty(), () -> {})
                            .ifPresent(failed);
                }
            }));
        }
    }
}
