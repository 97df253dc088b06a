package notescaping.client.audit;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import notescaping.record.Origin;
import notescaping.record.Part;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Gives each record of the cases topic its verdict, from the outputs that name it. It uses neither Kafka nor a clock.
 */
final class RecordJudge {
    private final Outputs outputs;
    private final MissingOutcomeClassifier classifier;
    private final Findings findings;
    private final long overdueBefore;
    private final Map<UploadHistory.Name, UploadHistory> uploads = new HashMap<>();

    /** An upload whose parts are all older than {@code overdueBefore} should have timed out long ago. */
    RecordJudge(Outputs outputs, MissingOutcomeClassifier classifier, Findings findings, long overdueBefore) {
        this.outputs = outputs;
        this.classifier = classifier;
        this.findings = findings;
        this.overdueBefore = overdueBefore;
    }

    /** Classifies one record. Each partition's records must come in offset order. */
    void judge(ConsumerRecord<byte[], byte[]> record) {
        Origin origin = Origin.of(record);
        Outputs.Had had = outputs.of(origin);
        Origin.copiedIn(record.headers())
                .filter(original -> original.topicPartition().equals(origin.topicPartition())
                        && original.offset() < origin.offset())
                .ifPresent(findings::noteCopyOf);
        Part part = Part.of(record.headers());
        if (had != Outputs.Had.NOTHING || !(part instanceof Part.Numbered)) {
            findings.add(
                    origin,
                    switch (had) {
                        case NOTHING -> classifier.ofWhole(record);
                        case RESULTS, DEAD_LETTER -> Verdict.ANSWERED;
                        case SOME_RESULTS -> classifier.isPassed(origin) ? Verdict.PARTIAL : Verdict.PENDING;
                        case DEAD_LETTERS, TOO_MUCH -> Verdict.REPEATED;
                    });
        }
        if (part instanceof Part.Numbered numbered) {
            UploadHistory.Name name = new UploadHistory.Name(
                    record.key() == null ? null : ByteBuffer.wrap(record.key()), numbered.token());
            UploadHistory upload = uploads.computeIfAbsent(name, first -> new UploadHistory());
            upload.add(record, numbered, had);
            // Most uploads are complete here, and need not stay in memory.
            if (name.key() != null && upload.isAnsweredInOnePartition()) {
                judgeUpload(name, requireNonNull(uploads.remove(name)));
            }
        }
    }

    /** Classifies the parts of the uploads that are still open after the last record. */
    void finish() {
        uploads.forEach(this::judgeUpload);
    }

    /** Parts with no outcome are overdue if the job has read a complete set of them, or well after the part timeout. */
    private void judgeUpload(UploadHistory.Name name, UploadHistory upload) {
        UploadHistory.Sorted parts = upload.sort(findings::hasCopy);
        boolean overdue = parts.uncovered().stream().allMatch(part -> classifier.isPassed(part.origin()))
                && (parts.uncoveredAreWhole()
                        || parts.uncovered().stream().allMatch(part -> part.time() < overdueBefore));
        byte[] key = name.key() == null ? null : name.key().array();
        parts.covered().forEach(part -> findings.add(part.origin(), Verdict.ANSWERED));
        parts.resent().forEach(part -> findings.add(part.origin(), Verdict.RESENT));
        parts.uncovered()
                .forEach(part -> findings.add(
                        part.origin(),
                        overdue ? classifier.ofOverduePart(part.origin(), part.time(), key) : Verdict.PENDING));
    }
}
