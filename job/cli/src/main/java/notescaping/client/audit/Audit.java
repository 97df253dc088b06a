package notescaping.client.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import notescaping.client.DeadLetter;
import notescaping.client.StoredResult;
import notescaping.client.TopicReader;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.record.EscapeHeaders;
import notescaping.record.Origin;
import notescaping.record.Part;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Matches every input record with its outputs.
 *
 * <p>A record with none is missing only if the job has committed an offset past it, and every transaction that was open
 * by then has ended. So the offsets are read first, then the transactions are waited for, and the outputs are read last.
 */
public final class Audit {
    private static final Duration SETTLE = Duration.ofSeconds(10);

    private final KafkaSettings kafka;
    private final Cluster cluster;
    private final Duration partTimeout;
    private final Terminal terminal;
    private final Findings findings = new Findings();
    private final Map<Origin, Tally> tallies = new HashMap<>();
    private final Set<String> resent = new HashSet<>();
    private Map<TopicPartition, Long> passed = Map.of();

    private long outputsKeptSince = Long.MIN_VALUE;
    private long read;

    /** An input record, without its bytes. */
    record Input(Origin origin, long timestamp) {}

    public Audit(KafkaSettings kafka, Cluster cluster, Duration partTimeout, Terminal terminal) {
        this.kafka = kafka;
        this.cluster = cluster;
        this.partTimeout = partTimeout;
        this.terminal = terminal;
    }

    public Findings run() {
        cluster.partitions(kafka.casesTopic());
        Map<TopicPartition, Long> committed = cluster.groupOffsets();
        if (awaitOpenTransactions()) {
            passed = committed;
        } else {
            terminal.say("A transaction on the output topics is still open, so no record can be called missing yet."
                    + " Audit again once the job runs and has taken a checkpoint.");
        }
        readOutputs(
                kafka.resultsTopic(),
                record -> StoredResult.of(record)
                        .ifPresent(result -> tally(result.source()).add(result)));
        readOutputs(
                kafka.deadLettersTopic(),
                record -> DeadLetter.of(record)
                        .ifPresent(letter -> tally(letter.source()).addDeadLetter()));
        judgeInputs();
        return findings;
    }

    private boolean awaitOpenTransactions() {
        List<TopicPartition> partitions = cluster.partitions(kafka.outputTopics());
        Map<TopicPartition, Long> written = cluster.endOffsets(partitions, IsolationLevel.READ_UNCOMMITTED);
        terminal.status("Waiting for open transactions");
        for (Instant deadline = Instant.now().plus(SETTLE); Instant.now().isBefore(deadline); ) {
            Map<TopicPartition, Long> decided = cluster.endOffsets(partitions, IsolationLevel.READ_COMMITTED);
            if (partitions.stream()
                    .allMatch(each -> decided.getOrDefault(each, 0L) >= written.getOrDefault(each, 0L))) {
                return true;
            }
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
        return false;
    }

    /** Where retention has cut a partition, an input older than what is left may have had its outcome there. */
    private void readOutputs(String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        Map<Integer, Long> oldest = new HashMap<>();
        TopicReader.readAll(kafka, cluster, topic, record -> {
            oldest.putIfAbsent(record.partition(), record.timestamp());
            each.accept(record);
            terminal.progress("Records read", ++read);
        });
        cluster.startOffsets(cluster.partitions(topic)).forEach((partition, start) -> {
            if (start > 0) {
                long since = oldest.getOrDefault(partition.partition(), System.currentTimeMillis());
                outputsKeptSince = Math.max(outputsKeptSince, since);
            }
        });
    }

    private void judgeInputs() {
        List<Input> unanswered = new ArrayList<>();
        Map<List<String>, UploadHistory> uploads = new HashMap<>();
        TopicReader.readAll(kafka, cluster, kafka.casesTopic(), record -> {
            Input input = new Input(TopicReader.originOf(record), record.timestamp());
            Tally tally = tallies.remove(input.origin());
            EscapeHeaders.text(record.headers(), EscapeHeaders.COPY_OF).ifPresent(resent::add);
            if (tally != null) {
                Findings.Verdict verdict = tally.verdict();
                findings.add(
                        input.origin(),
                        verdict == Findings.Verdict.PARTIAL && !isPassed(input) ? Findings.Verdict.PENDING : verdict);
            }
            if (Part.of(record.headers()) instanceof Part.Numbered part) {
                String key = record.key() == null ? "" : "k" + new String(record.key(), ISO_8859_1);
                uploads.computeIfAbsent(List.of(key, part.token()), unused -> new UploadHistory())
                        .add(input, part, record, tally);
            } else if (tally == null) {
                unanswered.add(input);
            }
            terminal.progress("Records read", ++read);
        });
        unanswered.forEach(input -> findings.add(input.origin(), withoutOutcome(input, isPassed(input))));
        uploads.values().forEach(this::judgeUpload);
    }

    /** Parts with no outcome are overdue once the job has seen them all, or well after it should have given up. */
    private void judgeUpload(UploadHistory upload) {
        UploadHistory.Sorted parts = upload.sort(origin -> resent.contains(origin.toString()));
        parts.covered().forEach(input -> findings.add(input.origin(), Findings.Verdict.ANSWERED));
        long longAgo = System.currentTimeMillis() - 2 * partTimeout.toMillis();
        boolean overdue = parts.uncovered().stream().allMatch(this::isPassed)
                && (parts.uncoveredAreWhole()
                        || parts.uncovered().stream().allMatch(input -> input.timestamp() < longAgo));
        parts.uncovered().forEach(input -> findings.add(input.origin(), withoutOutcome(input, overdue)));
        parts.resent().forEach(input -> findings.add(input.origin(), Findings.Verdict.RESENT));
    }

    private Findings.Verdict withoutOutcome(Input input, boolean overdue) {
        if (resent.contains(input.origin().toString())) {
            return Findings.Verdict.RESENT;
        }
        if (!overdue) {
            return Findings.Verdict.PENDING;
        }
        return input.timestamp() < outputsKeptSince ? Findings.Verdict.EXPIRED : Findings.Verdict.MISSING;
    }

    private boolean isPassed(Input input) {
        return input.origin().offset() < passed.getOrDefault(TopicReader.partitionOf(input.origin()), 0L);
    }

    private Tally tally(Origin source) {
        return tallies.computeIfAbsent(source, unused -> new Tally());
    }
}
