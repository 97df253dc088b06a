package notescaping.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import notescaping.it.embedded.Topics;
import notescaping.job.connector.CheckpointReport;
import notescaping.job.connector.CheckpointReport.Stage;
import notescaping.job.start.CasesSplit;
import notescaping.kafka.PartitionLineage;
import notescaping.options.JobCommand;
import org.apache.flink.api.connector.source.ReaderInfo;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.testutils.source.reader.TestingSplitEnumeratorContext;
import org.apache.flink.metrics.groups.SplitEnumeratorMetricGroup;
import org.apache.flink.runtime.metrics.groups.InternalSplitEnumeratorMetricGroup;
import org.apache.flink.runtime.metrics.groups.UnregisteredMetricGroups;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The enumerator's phases, one event at a time, with two readers and a real broker. */
class CasesEnumeratorIT {
    private final Topics topics = Topics.created(2, Topics.STOCK_LIMIT);
    private final TestingSplitEnumeratorContext<CasesSplit> context = new TestingSplitEnumeratorContext<>(2) {
        @Override
        public SplitEnumeratorMetricGroup metricGroup() {
            return new InternalSplitEnumeratorMetricGroup(
                    UnregisteredMetricGroups.createUnregisteredOperatorMetricGroup());
        }
    };
    private Scheduling scheduling = new Scheduling(Duration.ofSeconds(1), false);
    private CasesEnumerator enumerator;

    @AfterEach
    void close() {
        enumerator.close();
        topics.close();
    }

    private void start(int partitions, int parallelism, String... options) {
        enumerator = new CasesEnumerator(
                JobCommand.parse(topics.with(options)).orElseThrow(),
                scheduling,
                context,
                new EnumeratorState(partitions, parallelism, List.of()));
        enumerator.start();
    }

    /** A split that has read nothing, and is known by the time of its settled offset. */
    private CasesSplit split(int partition, long time) {
        return CasesSplit.startingAt(new TopicPartition(topics.cases, partition), 0, PartitionLineage.UNKNOWN, time);
    }

    private void register(int subtask, CasesSplit... restored) {
        context.registeredReaders().put(subtask, ReaderInfo.createReaderInfo(subtask, "here", List.of(restored)));
        enumerator.addReader(subtask);
    }

    /** Lets the calls to Kafka run, and returns all splits assigned so far. */
    private List<CasesSplit> assigned() {
        context.getExecutorService().triggerAll();
        return context.getSplitAssignments().values().stream()
                .flatMap(reader -> reader.getAssignedSplits().stream())
                .toList();
    }

    private List<Integer> assignedPartitions() {
        return assigned().stream().map(split -> split.partition().partition()).toList();
    }

    @Test
    void splitsAreAssignedOnceAllReadersAreThereAndANewPartitionAloneLater() throws Exception {
        start(0, 0);
        register(0);
        assertThat(assigned()).isEmpty();
        register(1);
        assertThat(assignedPartitions()).containsExactly(0, 1);

        topics.grow(topics.cases, 3);
        context.getExecutorService().triggerPeriodicScheduledTasks();

        assertThat(assignedPartitions()).containsExactly(0, 2, 1);
        assertThat(enumerator.snapshotState(1)).isEqualTo(new EnumeratorState(3, 2, List.of()));
    }

    @Test
    void afterARescaleNothingIsReadUntilACheckpointWhichHoldsTheSplits() {
        start(2, 1);
        register(0, split(0, 7), split(1, 8));
        register(1);
        assertThat(assigned()).isEmpty();
        assertThat(enumerator.snapshotState(1).unassigned()).hasSize(2);

        enumerator.notifyCheckpointComplete(1);
        assertThat(assigned()).map(split -> split.settled().outputsSince()).containsExactly(7L, 8L);
        assertThat(enumerator.snapshotState(2).parallelism()).isOne();
        enumerator.notifyCheckpointComplete(2);
        assertThat(enumerator.snapshotState(3).parallelism()).isEqualTo(2);
    }

    @Test
    void whereTheWritersMayBeRescaledAloneEveryRestoreWaitsForACheckpoint() {
        scheduling = Scheduling.of(Configuration.fromMap(Map.of("jobmanager.scheduler", "adaptive")));
        start(2, 2);
        register(0, split(0, 7));
        register(1, split(1, 8));
        assertThat(assigned()).isEmpty();

        enumerator.notifyCheckpointComplete(1);
        assertThat(assignedPartitions()).containsExactly(0, 1);
    }

    @Test
    void anAnswerThatWasAskedForBeforeARestartIsIgnored() {
        start(2, 2);
        register(0, split(0, 7));
        register(1, split(1, 7));
        context.registeredReaders().clear();
        enumerator.addSplitsBack(List.of(), 0);
        enumerator.addSplitsBack(List.of(), 1);
        register(0, split(0, 9));
        register(1, split(1, 9));

        assertThat(assigned()).map(split -> split.settled().outputsSince()).containsExactly(9L, 9L);
    }

    @Test
    void aSplitThatComesBackIsAssignedAgainButYieldsToTheOneInTheState() {
        enumerator = new CasesEnumerator(
                JobCommand.parse(topics.with()).orElseThrow(),
                scheduling,
                context,
                new EnumeratorState(2, 2, List.of(split(0, 7))));
        enumerator.start();
        enumerator.addSplitsBack(List.of(split(0, 9), split(1, 9)), 0);
        register(0);
        register(1);

        assertThat(assigned()).map(split -> split.settled().outputsSince()).containsExactly(7L, 9L);
    }

    @Test
    void aRestoredBatchRunDoesNotReadAFinishedPartitionAgain() {
        start(2, 2, "--bounded");
        register(0);
        register(1, split(1, 7));

        assertThat(assignedPartitions()).containsExactly(1);
        assertThat(context.getSplitAssignments().values())
                .hasSize(2)
                .allMatch(reader -> reader.hasReceivedNoMoreSplitsSignal());
    }

    @Test
    void theLatestOffsetsAreCommittedBeforeAnyCheckpoint() throws Exception {
        topics.sendGaining(1, 5);
        start(0, 0, "--start-from=latest");
        register(0);
        register(1);

        assertThat(assigned().stream().mapToLong(CasesSplit::offset).sum()).isEqualTo(5);
        assertThat(topics.groupOffsets().values().stream()
                        .mapToLong(OffsetAndMetadata::offset)
                        .sum())
                .isEqualTo(5);
    }

    @Test
    void onlyAReaderInTheMiddleOfACheckpointIsToldWhatIsSettled() {
        start(0, 0);
        register(0);
        register(1);
        assigned();
        enumerator.handleSourceEvent(0, new CheckpointReport(Stage.SOLVED, 0, 1, 1, Map.of(0, 3L)));
        enumerator.handleSourceEvent(0, new CheckpointReports.Request(2));
        enumerator.handleSourceEvent(0, new CheckpointReport(Stage.COMMITTED, 0, 1, 1, Map.of()));
        enumerator.snapshotState(3);
        enumerator.handleSourceEvent(1, new CheckpointReports.Request(3));
        enumerator.notifyCheckpointComplete(3);
        enumerator.handleSourceEvent(0, new CheckpointReports.Request(3));

        assertThat(context.getSentEvents().get(0)).singleElement().isInstanceOf(CasesEnumerator.Started.class);
        assertThat(context.getSentEvents().get(1)).hasSize(2).endsWith(new CheckpointReports.Settled(1, Map.of(0, 3L)));
    }
}
