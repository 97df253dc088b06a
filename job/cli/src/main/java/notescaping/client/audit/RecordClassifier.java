package notescaping.client.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import notescaping.outcome.OutcomeTable;
import notescaping.record.Part;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Gives each record of the cases topic its verdict, from the outputs that name it. It uses neither Kafka nor a clock.
 */
final class RecordClassifier {
    private final OutcomeTable outputs;
    private final MissingOutcomeClassifier classifier;
    private final RowAudit rows;
    private final AuditReport report;
    private final long overdueBefore;

    /** The parts that have no share in results, by their upload. */
    private final Map<Part.Name, List<SeenPart>> uploads = new HashMap<>();

    private record SeenPart(TopicPartitionOffset position, long time, Content content) {}

    /** Identifies equal parts. A replayed part has the bytes of its original, but {@code copyOf} tells them apart. */
    private record Content(Part.Numbered part, int hash, Optional<TopicPartitionOffset> copyOf) {}

    /** An upload whose parts are all older than {@code overdueBefore} should have timed out long ago. */
    RecordClassifier(
            OutcomeTable outputs,
            MissingOutcomeClassifier classifier,
            RowAudit rows,
            AuditReport report,
            long overdueBefore) {
        this.rows = rows;
        this.outputs = outputs;
        this.classifier = classifier;
        this.report = report;
        this.overdueBefore = overdueBefore;
    }

    /** Classifies one record. Each partition's records must come in offset order. */
    void classify(ConsumerRecord<byte[], byte[]> record) {
        TopicPartitionOffset position = TopicPartitionOffset.of(record);
        OutcomeTable.State state = outputs.of(position);
        Optional<TopicPartitionOffset> copyOf = TopicPartitionOffset.originalOf(record.headers());
        copyOf.filter(original -> original.topicPartition().equals(position.topicPartition())
                        && original.offset() < position.offset())
                .ifPresent(report::markCopied);
        Part part = Part.of(record.headers());
        if (state != OutcomeTable.State.NOTHING || !(part instanceof Part.Numbered)) {
            Verdict verdict = outputs.isRepeated(position) ? Verdict.REPEATED : verdictOf(record, position, state);
            if (state.hasResults() || !rows.defers(position, record.key(), verdict)) {
                report.add(position, verdict);
            }
        }
        if (part instanceof Part.Numbered numbered
                && (state == OutcomeTable.State.NOTHING || state == OutcomeTable.State.DEAD_LETTER)) {
            Content content = new Content(numbered, Arrays.hashCode(record.value()), copyOf);
            uploads.computeIfAbsent(numbered.nameUnder(record.key()), first -> new ArrayList<>())
                    .add(new SeenPart(position, record.timestamp(), content));
        }
    }

    private Verdict verdictOf(
            ConsumerRecord<byte[], byte[]> record, TopicPartitionOffset position, OutcomeTable.State state) {
        return switch (state) {
            case NOTHING -> rows.isSuperseded(position) ? Verdict.SUPERSEDED : classifier.classifyWhole(record);
            case RESULTS, SHARED, DEAD_LETTER -> outputs.isRejected(position) ? Verdict.REJECTED : Verdict.ANSWERED;
            case SOME_RESULTS -> classifier.isConsumed(position) ? Verdict.PARTIAL : Verdict.PENDING;
        };
    }

    /** Classifies the parts that have no outcome, once every record has been seen. */
    void finish() {
        uploads.forEach(this::classifyUpload);
        rows.finish(report, classifier::isConsumed);
    }

    /** Parts with no outcome are overdue if the job has read a complete set of them, or well after the part timeout. */
    private void classifyUpload(Part.Name name, List<SeenPart> parts) {
        List<SeenPart> open = new ArrayList<>();
        Set<Content> deadLettered = new HashSet<>();
        for (SeenPart part : parts) {
            if (outputs.of(part.position()) == OutcomeTable.State.DEAD_LETTER) {
                deadLettered.add(part.content());
            } else if (report.hasCopy(part.position())) {
                report.add(part.position(), Verdict.RESENT);
            } else {
                open.add(part);
            }
        }
        boolean whole = !open.isEmpty()
                && open.stream()
                                .map(part -> part.content().part().number())
                                .distinct()
                                .count()
                        >= open.get(0).content().part().total();
        if (!whole) {
            // The job ignores an identical copy of a part, so the two share one dead letter.
            open.stream()
                    .filter(part -> deadLettered.contains(part.content()))
                    .forEach(part -> report.add(part.position(), Verdict.REJECTED));
            open.removeIf(part -> deadLettered.contains(part.content()));
        }
        boolean overdue = open.stream()
                .allMatch(part -> classifier.isConsumed(part.position()) && (whole || part.time() < overdueBefore));
        byte[] key = name.key() == null ? null : name.key().array();
        open.forEach(part -> report.add(
                part.position(),
                overdue ? classifier.classifyOverduePart(part.position(), part.time(), key) : Verdict.PENDING));
    }
}
