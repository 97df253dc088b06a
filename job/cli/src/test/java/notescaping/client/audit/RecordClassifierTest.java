package notescaping.client.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.TopicIds;
import notescaping.kafka.TopicSettings;
import notescaping.outcome.OutcomeTable;
import notescaping.record.Part;
import notescaping.record.RecordLimit;
import notescaping.record.TopicPartitionOffset;
import notescaping.result.StoredResult;
import notescaping.testing.Cases;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordClassifierTest {
    private static final long NOW = 1_000_000;
    private static final Duration RETENTION = Duration.ofSeconds(100);
    private static final KafkaSettings KAFKA = new KafkaSettings(Map.of(), "cases", "results", "dead", "group");

    private OutcomeTable outputs = new OutcomeTable();
    private AuditReport report = new AuditReport("cases");
    private RetentionBoundary results = boundary("results", 0);
    private Predicate<TopicPartitionOffset> superseded = record -> false;

    private static RetentionBoundary boundary(String topic, long start) {
        return new RetentionBoundary(
                new TopicSettings(topic, new RecordLimit(1 << 20), Optional.empty(), Optional.of(RETENTION)),
                Map.of(new TopicPartition(topic, 0), start),
                NOW);
    }

    private RecordClassifier classify(long groupOffset, String metadata) {
        Map<TopicPartition, CommittedOffset> group = Map.of(
                new TopicPartition("cases", 0), CommittedOffset.of(new OffsetAndMetadata(groupOffset, metadata)));
        MissingOutcomeClassifier classifier = new MissingOutcomeClassifier(
                KAFKA, new TopicIds("", "id", 1, ""), group, results, boundary("dead", 0), report);
        return new RecordClassifier(outputs, classifier, new RowAudit(false, superseded), report, NOW - 1000);
    }

    private static ConsumerRecord<byte[], byte[]> record(long offset, long time, List<Header> headers) {
        byte[] value = Cases.gaining(1).getBytes(UTF_8);
        return new ConsumerRecord<>(
                "cases",
                0,
                offset,
                time,
                TimestampType.CREATE_TIME,
                0,
                0,
                new byte[1],
                value,
                new RecordHeaders(headers),
                Optional.empty());
    }

    @ParameterizedTest
    @CsvSource({
        "true, false, 1, SUPERSEDED",
        "false, false, 1, MISSING",
        "false, true, 1, EXPIRED",
        "false, true, 999999, MISSING"
    })
    void aChangelogsRecordNeedsNoOutputIfItIsSupersededOrItsTombstoneIsGone(
            boolean replaced, boolean delete, long time, Verdict verdict) {
        superseded = record -> replaced;
        results = new RetentionBoundary(
                new TopicSettings("results", new RecordLimit(1 << 20), Optional.of(RETENTION), Optional.empty()),
                Map.of(new TopicPartition("results", 0), 0L),
                NOW);
        ConsumerRecord<byte[], byte[]> row = record(0, time, List.of());

        classify(1, "job=a changelog=true")
                .classify(
                        delete
                                ? new ConsumerRecord<>(
                                        "cases",
                                        0,
                                        0,
                                        time,
                                        TimestampType.CREATE_TIME,
                                        0,
                                        0,
                                        row.key(),
                                        null,
                                        row.headers(),
                                        Optional.empty())
                                : row);

        assertThat(report.count(verdict)).isOne();
    }

    private void addResult(long offset, int index, int count) {
        outputs.add(
                new StoredResult("", index, count, "-1", new TopicPartitionOffset("cases", 0, offset), new byte[0]),
                List.of());
    }

    @Test
    void eachRecordGetsTheVerdictThatItsOutputsAndTheGroupsOffsetCallFor() {
        Random random = new Random(1627);
        for (int round = 0; round < 300; round++) {
            outputs = new OutcomeTable();
            report = new AuditReport("cases");
            int passed = random.nextInt(21);
            int firstExpectedOffset = random.nextInt(passed + 1);
            RecordClassifier classify = classify(passed, "owed-from=" + firstExpectedOffset);
            Map<Verdict, Long> expected = new EnumMap<>(Verdict.class);
            for (int offset = 0; offset < 20; offset++) {
                int count = 1 + random.nextInt(3);
                int written = random.nextInt(count + 2);
                int letters = random.nextInt(6) / 2 * random.nextInt(2);
                for (int i = 0; i < written; i++) {
                    addResult(offset, i % count + 1, count);
                }
                for (int i = 0; i < letters; i++) {
                    outputs.addDeadLetter(new TopicPartitionOffset("cases", 0, offset));
                }
                Verdict verdict;
                if (written > count || letters + Math.min(written, 1) > 1) {
                    verdict = Verdict.REPEATED;
                } else if (written == count || letters == 1) {
                    verdict = letters == 1 ? Verdict.REJECTED : Verdict.ANSWERED;
                } else if (offset >= passed) {
                    verdict = Verdict.PENDING;
                } else {
                    verdict = written > 0
                            ? Verdict.PARTIAL
                            : offset < firstExpectedOffset ? Verdict.SKIPPED : Verdict.MISSING;
                }
                expected.merge(verdict, 1L, Long::sum);
                classify.classify(record(offset, NOW, List.of()));
            }

            assertThat(Verdict.values())
                    .allSatisfy(verdict -> assertThat(report.count(verdict))
                            .as("%s", verdict)
                            .isEqualTo(expected.getOrDefault(verdict, 0L)));
        }
    }

    @ParameterizedTest
    @CsvSource({"500, 499, EXPIRED", "500, 501, MISSING", ", 899999, EXPIRED", ", 900001, UNKNOWN"})
    void whereOutputsHaveBeenRemovedTheTimesDecide(Long oldestOutput, long recordTime, Verdict expected) {
        results = boundary("results", 5);
        if (oldestOutput != null) {
            results.saw(record(5, oldestOutput, List.of()));
        }

        classify(1, "").classify(record(0, recordTime, List.of()));

        assertThat(report.count(expected)).isOne();
        assertThat(report.uncertainties()).hasSize(expected == Verdict.UNKNOWN ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({
        "2, true, 1000000, ANSWERED",
        "2, false, 1000000, MISSING",
        "1, false, 1000000, PENDING",
        "1, false, 0, MISSING"
    })
    void thePartsOfAnUploadShareAVerdict(int sent, boolean answered, long time, Verdict expected) {
        if (answered) {
            TopicPartitionOffset last = new TopicPartitionOffset("cases", 0, 1);
            outputs.add(new StoredResult("", 1, 1, "-1", last, new byte[0]), List.of(last.at(0)));
        }
        RecordClassifier classify = classify(sent, "");

        for (int part = 1; part <= sent; part++) {
            classify.classify(record(part - 1, time, new Part.Numbered("token", part, 2).headers()));
        }
        classify.finish();

        assertThat(report.count(expected)).isEqualTo(sent);
    }
}
