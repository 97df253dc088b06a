package notescaping.client.audit;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import notescaping.client.ProgressListener;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.TopicIds;
import notescaping.kafka.TopicReader;
import notescaping.record.DeadLetter;
import notescaping.record.StoredResult;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Matches every record of the cases topic with its outputs.
 *
 * <p>A record with no output is missing only if the job has committed an offset past it, and every transaction that was
 * open at that time has ended. So the order is: read the offsets, wait for the transactions, then read the outputs.
 */
public final class Audit {
    private final KafkaAdmin admin;
    private final KafkaSettings kafka;
    private final Scope scope;
    private final ProgressListener listener;
    private final TopicIds topics;
    private final Map<TopicPartition, CommittedOffset> committedOffsets;
    private final Map<TopicPartition, Long> from;
    private final Map<TopicPartition, Long> to;
    private final AuditReport report;
    private final OutputSummary outputs = new OutputSummary();
    private long read;

    /**
     * What to audit.
     *
     * @param since the timestamp of the oldest record to check, in milliseconds; 0 for all
     * @param transactionTimeout how long to wait for open transactions
     */
    public record Scope(long since, Duration partTimeout, Duration transactionTimeout) {}

    private Audit(KafkaAdmin admin, Scope scope, ProgressListener listener) {
        this.admin = admin;
        this.kafka = admin.kafka();
        this.scope = scope;
        this.listener = listener;
        List<TopicPartition> partitions = admin.partitions(kafka.casesTopic());
        this.topics = admin.topicIds();
        this.committedOffsets = admin.committedOffsets(topics);
        committedOffsets.values().removeIf(committed -> committed.isMirrored(topics));
        this.from = offsetsSince(partitions, scope.since());
        this.to = admin.endOffsets(partitions, IsolationLevel.READ_COMMITTED);
        this.report = new AuditReport(kafka.casesTopic());
    }

    public static AuditReport of(KafkaAdmin admin, Scope scope, ProgressListener listener) {
        AuditReport report = new Audit(admin, scope, listener).run(scope.since());
        // If a producer's clock is ahead, an output can be older than its record. So if anything seems lost, read all
        // outputs.
        boolean suspect = Stream.of(Verdict.MISSING, Verdict.PARTIAL, Verdict.EXPIRED, Verdict.UNKNOWN)
                .anyMatch(verdict -> report.count(verdict) > 0);
        return scope.since() > 0 && suspect ? new Audit(admin, scope, listener).run(0) : report;
    }

    private AuditReport run(long outputsSince) {
        boolean decided = awaitOpenTransactions();
        if (!decided) {
            report.addUncertainty(
                    "a transaction on the output topics is still open, and hides what follows it from every consumer."
                            + " Start the job if it is down; if its checkpoints are far apart, raise --timeout");
        }
        if (committedOffsets.isEmpty() && !from.equals(to)) {
            report.addUncertainty("the group '" + kafka.groupId() + "' has no offsets in " + kafka.casesTopic()
                    + ": no job has taken a checkpoint on this topic, or --group-id is not the job's");
        }
        RetentionBoundary results = boundary(kafka.resultsTopic());
        RetentionBoundary deadLetters = boundary(kafka.deadLettersTopic());
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            readOutputs(reader, outputsSince, results, deadLetters);
            MissingOutcomeClassifier missing = new MissingOutcomeClassifier(
                    kafka, topics, decided ? committedOffsets : Map.of(), results, deadLetters, report);
            RecordClassifier classifier = new RecordClassifier(
                    outputs,
                    missing,
                    report,
                    lastProgress() - 2 * scope.partTimeout().toMillis());
            reader.read(from, to, record -> {
                classifier.classify(record);
                listener.count("Records read", ++read);
            });
            classifier.finish();
        }
        report.conclude(record -> record.offset()
                < requireNonNull(committedOffsets.get(record.topicPartition()))
                        .settled()
                        .offset());
        return report;
    }

    /**
     * The time of the job's last checkpoint. Uploads do not age while the job is down or waiting for the schema
     * registry.
     */
    private long lastProgress() {
        return committedOffsets.values().stream()
                .map(CommittedOffset::run)
                .filter(run -> !run.bounded() && run.checkpointTime() > 0)
                .mapToLong(CommittedOffset.Run::checkpointTime)
                .max()
                .orElse(System.currentTimeMillis());
    }

    private Map<TopicPartition, Long> offsetsSince(List<TopicPartition> partitions, long since) {
        return since > 0 ? admin.offsetsAt(partitions, since) : admin.startOffsets(partitions);
    }

    private RetentionBoundary boundary(String topic) {
        return new RetentionBoundary(
                admin.settings(topic), admin.startOffsets(admin.partitions(topic)), System.currentTimeMillis());
    }

    private boolean awaitOpenTransactions() {
        List<TopicPartition> partitions = admin.partitions(kafka.outputTopics());
        Map<TopicPartition, Long> written = admin.endOffsets(partitions, IsolationLevel.READ_UNCOMMITTED);
        return admin.awaitTransactionsBefore(
                written,
                scope.transactionTimeout(),
                open -> listener.count("Partitions with an open transaction", open));
    }

    private void readOutputs(TopicReader reader, long since, RetentionBoundary results, RetentionBoundary deadLetters) {
        Map<Integer, AuditedRange> ranges = new HashMap<>();
        from.forEach((partition, first) -> ranges.put(
                partition.partition(),
                new AuditedRange(first, to.getOrDefault(partition, 0L), topicCreationTime(reader, partition))));
        BiPredicate<TopicPartitionOffset, Long> counts = (source, written) -> source.topic()
                        .equals(kafka.casesTopic())
                && ranges.getOrDefault(source.partition(), AuditedRange.NONE).holds(source.offset(), written);
        reader.readToEnd(offsetsSince(admin.partitions(kafka.outputTopics()), since), record -> {
            if (record.topic().equals(kafka.resultsTopic())) {
                results.saw(record);
                StoredResult.of(record)
                        .filter(result -> counts.test(result.source(), record.timestamp()))
                        .ifPresent(outputs::add);
            } else {
                deadLetters.saw(record);
                DeadLetter.of(record)
                        .map(DeadLetter::source)
                        .filter(source -> counts.test(source, record.timestamp()))
                        .ifPresent(outputs::addDeadLetter);
            }
            listener.count("Records read", ++read);
        });
    }

    /**
     * The offsets of one partition that are audited. Outputs older than {@code topicCreatedAt} belong to an earlier
     * topic of that name.
     */
    private record AuditedRange(long from, long to, long topicCreatedAt) {
        static final AuditedRange NONE = new AuditedRange(0, 0, 0);

        boolean holds(long offset, long written) {
            return offset >= from && offset < to && written >= topicCreatedAt;
        }
    }

    /**
     * Returns the time before which outputs belong to an earlier topic. Unless the job saw the topic being recreated,
     * that is before both the job's first read and the first record.
     */
    private long topicCreationTime(TopicReader reader, TopicPartition partition) {
        CommittedOffset committed = committedOffsets.get(partition);
        long since = committed == null ? Long.MAX_VALUE : committed.lineage().since();
        if (since == 0 || (committed != null && committed.lineage().recreated())) {
            return since;
        }
        return reader.fetch(new TopicPartitionOffset(
                        partition.topic(), partition.partition(), from.getOrDefault(partition, 0L)))
                .map(first -> Math.min(since, first.timestamp()))
                .orElse(0L);
    }
}
