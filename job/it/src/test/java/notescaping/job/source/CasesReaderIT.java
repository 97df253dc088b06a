package notescaping.job.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.Topics;
import notescaping.job.connector.ShuffleBatch;
import notescaping.job.connector.SolverLayout;
import notescaping.job.start.CasesSplit;
import notescaping.job.start.StartingOffsetResolver;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.JobCommand;
import notescaping.options.JobSettings;
import notescaping.registry.RegistryRetry;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.testutils.source.reader.TestingReaderContext;
import org.apache.flink.connector.testutils.source.reader.TestingReaderOutput;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One reader on a real broker, with the splits that a start with no state gives it. */
class CasesReaderIT {
    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);
    private final TestingReaderOutput<ShuffleBatch> output = new TestingReaderOutput<>();
    private SourceReader<ShuffleBatch, CasesSplit> reader;

    @AfterEach
    void close() throws Exception {
        reader.close();
        topics.close();
    }

    private void start(String... options) {
        JobSettings settings = JobCommand.parse(topics.with(options)).orElseThrow();
        try (KafkaAdmin admin = new KafkaAdmin(settings.kafka())) {
            StartingOffsetResolver.Start start =
                    new StartingOffsetResolver(settings, admin, new RegistryRetry(still -> {})).begin("job");
            reader = new CasesSource(settings, new Scheduling(Duration.ofSeconds(1), false))
                    .createReader(new TestingReaderContext());
            reader.handleSourceEvents(
                    new CasesEnumerator.Started("job", start.topics().cluster(), List.of()));
            reader.addSplits(start.splits());
        }
    }

    private void readThrough(long offset) {
        await().atMost(Topics.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    reader.pollNext(output);
                    return offsetsRead().contains(offset);
                });
    }

    private List<Long> offsetsRead() {
        return output.getEmittedRecords().stream()
                .flatMap(batch -> batch.records().stream())
                .map(record -> record.position().offset())
                .toList();
    }

    private CommittedOffset committed() throws Exception {
        return CommittedOffset.of(topics.groupOffsets().get(new TopicPartition(topics.cases, 0)));
    }

    @Test
    void answeredRecordsAreSkippedAndABatchRunEndsWithItsOffsetCommitted() throws Exception {
        topics.sendGaining(1, 3);
        String result =
                "{'id':'k2','index':1,'count':1,'answer':'-2','source':{'topic':'%s','partition':0,'offset':1}}";
        topics.send(new ProducerRecord<>(
                topics.results, Topics.bytes(result.replace('\'', '"').formatted(topics.cases))));
        start("--bounded");
        topics.sendGaining(4, 4);

        readThrough(2);
        assertThat(reader.pollNext(output)).as("while more splits may come").isNotEqualTo(InputStatus.END_OF_INPUT);
        reader.notifyNoMoreSplits();
        await().pollInSameThread().until(() -> reader.pollNext(output) == InputStatus.END_OF_INPUT);
        reader.snapshotState(1);
        reader.notifyCheckpointComplete(1);

        assertThat(committed().offset()).isEqualTo(3);
        assertThat(offsetsRead()).containsExactly(0L, 2L);
    }

    @Test
    void eachBatchIsForOneSubtaskIsBoundedAndIsEmittedBeforeACheckpointPassesIt() throws Exception {
        SolverLayout layout = new SolverLayout(240, 7);
        topics.sendGaining(1, 5000);
        start();
        reader.handleSourceEvents(layout);

        readThrough(0);
        assertThat(reader.snapshotState(1).get(0).offset())
                .isEqualTo(offsetsRead().size())
                .isLessThan(2000);
        readThrough(4999);

        assertThat(offsetsRead()).hasSize(5000).doesNotHaveDuplicates();
        assertThat(output.getEmittedRecords())
                .hasSizeLessThan(500)
                .allSatisfy(batch -> assertThat(batch.records())
                        .isSortedAccordingTo(Comparator.comparingLong(
                                record -> record.position().offset()))
                        .allMatch(record ->
                                layout.subtaskOf(record.shuffleKey()) == layout.subtaskOf(batch.shuffleKey())));
    }

    @Test
    void aCompletedCheckpointCommitsItsOwnOffsetAndOnlyAReportSettlesIt() throws Exception {
        topics.sendGaining(1, 1);
        start();
        readThrough(0);
        reader.snapshotState(1);
        topics.sendGaining(2, 2);
        readThrough(1);
        reader.snapshotState(2);
        topics.sendGaining(3, 3);
        readThrough(2);
        reader.handleSourceEvents(new CheckpointReports.Settled(1, Map.of()));
        reader.snapshotState(3);

        reader.notifyCheckpointComplete(2);
        topics.awaitGroupAt(2);
        assertThat(committed().settled().offset()).isZero();
        reader.notifyCheckpointComplete(3);
        topics.awaitGroupAt(3);
        assertThat(committed().settled().offset()).isOne();
    }
}
