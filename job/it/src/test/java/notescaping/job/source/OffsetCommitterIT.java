package notescaping.job.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import notescaping.it.embedded.RecordedMetrics;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.setup.SetupException;
import org.apache.flink.runtime.metrics.groups.InternalSourceReaderMetricGroup;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OffsetCommitterIT {
    private final Topics topics = Topics.created(2, Topics.STOCK_LIMIT);
    private final TopicPartition partition = new TopicPartition(topics.cases, 0);
    private final List<Group> groups = new ArrayList<>();

    /** A committer, with a consumer group of its own. */
    private final class Group {
        final RecordedMetrics metrics = new RecordedMetrics();
        final String id;
        final KafkaAdmin admin;
        final OffsetCommitter committer;
        long commitsAsked;

        Group(String name) {
            id = topics.group + "-" + name;
            KafkaSettings kafka = new KafkaSettings(
                    TestJob.kafka(topics).properties(), topics.cases, topics.results, topics.deadLetters, id);
            admin = new KafkaAdmin(kafka);
            committer = new OffsetCommitter(
                    admin,
                    new SourceMetrics(InternalSourceReaderMetricGroup.mock(metrics.newGroup()), kafka),
                    new ReaderAttempt("ours", name.equals("restarted"), 0, 2, Duration.ofMinutes(4)));
            groups.add(this);
        }

        Optional<CommittedOffset> committed() throws Exception {
            return Optional.ofNullable(topics.admin
                            .listConsumerGroupOffsets(id)
                            .partitionsToOffsetAndMetadata()
                            .get()
                            .get(partition))
                    .map(CommittedOffset::of);
        }

        void commitAsAnother(int number, String metadata) throws Exception {
            topics.admin
                    .alterConsumerGroupOffsets(
                            id, Map.of(new TopicPartition(topics.cases, number), new OffsetAndMetadata(9, metadata)))
                    .all()
                    .get();
        }

        void commit(long offset) throws Exception {
            committer.commitNow(at(offset));
            commitsAsked = metrics.value("commitsSucceeded");
        }

        /** Offers the same offsets until they are committed again, which is when the checks run. */
        void awaitRepeat(long offset) {
            await().atMost(Topics.PATIENCE).pollDelay(Duration.ZERO).until(() -> {
                committer.commitNow(at(offset));
                return metrics.value("commitsSucceeded") > commitsAsked;
            });
        }
    }

    @AfterEach
    void close() {
        for (Group group : groups) {
            group.committer.close();
            group.admin.close();
        }
        topics.close();
    }

    private Map<TopicPartition, CommittedOffset> at(long offset) {
        return Map.of(partition, CommittedOffset.of(new OffsetAndMetadata(offset, "job=ours checkpoint-time=1")));
    }

    @Test
    void beforeItsFirstCheckpointItRepeatsItsOwnPartitionsOffsetsAndARestartGoesOnCounting() throws Exception {
        Group submitted = new Group("submitted");
        Group restarted = new Group("restarted");
        String earlier = "job=ours checkpoint-time=7 settled=4 cluster="
                + submitted.admin.topicIds().cluster();
        for (Group group : groups) {
            group.commitAsAnother(0, earlier);
            group.commitAsAnother(1, earlier);
            group.committer.pause();
        }

        for (Group group : groups) {
            await().atMost(Topics.PATIENCE)
                    .until(() -> group.committed().orElseThrow().run().commitTime() > 0);
            CommittedOffset repeated = group.committed().orElseThrow();
            assertThat(List.of(
                            repeated.offset(),
                            repeated.settled().offset(),
                            repeated.run().activity().interval()))
                    .containsExactly(9L, 4L, 240_000L);
            assertThat(group.admin
                            .committedOffsets(group.admin.topicIds())
                            .get(new TopicPartition(topics.cases, 1))
                            .run()
                            .commitTime())
                    .isZero();
        }
        assertThat(submitted.committed().orElseThrow().progressTime()).isGreaterThan(7);
        assertThat(restarted.committed().orElseThrow().progressTime()).isEqualTo(7);
    }

    @Test
    void commitsEachNewOffsetAndLearnsTheTopicsIds() throws Exception {
        Group group = new Group("new");
        group.committer.commitNow(Map.of());
        assertThat(group.committer.topics()).isEmpty();
        assertThat(group.metrics.value("commitsSucceeded")).isZero();

        for (long offset : List.of(3L, 4L)) {
            group.committer.commitNow(at(offset));
            assertThat(group.committed()).map(CommittedOffset::offset).contains(offset);
        }

        assertThat(group.committed().orElseThrow().run().job()).isEqualTo("ours");
        assertThat(group.committer.topics()).contains(group.admin.topicIds());
    }

    @Test
    void closingWaitsForTheNewestOffsets() throws Exception {
        Group group = new Group("closing");
        group.committer.commitNow(at(1));

        for (int offset = 2; offset <= 50; offset++) {
            group.committer.commitSoon(at(offset));
        }
        group.committer.close();

        assertThat(group.metrics.value("commitsSucceeded")).isGreaterThan(1);
        assertThat(group.committed()).map(CommittedOffset::offset).contains(50L);
    }

    @Test
    void aRefusedCommitIsCountedAndTriedAgainUnasked() throws Exception {
        Group group = new Group("refused");
        // Kafka refuses an admin client's commit while the group has a member.
        try (KafkaConsumer<byte[], byte[]> member =
                topics.consumer(Map.of("group.id", group.id, "enable.auto.commit", false))) {
            member.subscribe(List.of(topics.cases));
            await().atMost(Topics.PATIENCE).pollInSameThread().until(() -> {
                member.poll(Duration.ofMillis(50));
                return !member.assignment().isEmpty();
            });

            assertThatThrownBy(() -> group.committer.commitNow(at(3))).hasCauseInstanceOf(SetupException.class);
            group.committer.commitSoon(at(4));
            // The third failure is of a try that nobody asked for, and must not be the last.
            await().atMost(Topics.PATIENCE).until(() -> group.metrics.value("commitsFailed") >= 3);
            assertThat(group.metrics.value("commitsSucceeded")).isZero();
        }

        await().atMost(Topics.PATIENCE)
                .untilAsserted(() -> assertThat(group.committed())
                        .map(CommittedOffset::offset)
                        .contains(4L));
    }

    /** The checks are seconds apart, so every kind of commit shares one wait. */
    @Test
    void onlyAnotherJobsCommitAfterOurFirstIsTakenForASecondJob() throws Exception {
        topics.groupOffsets(); // Starts the coordinator, so that no first commit lasts until the next check.
        long start = System.currentTimeMillis();
        String other = "job=other commit-time=" + start + " checkpoint-time=";
        String newer = " commit-time=" + start + " checkpoint-time="
                + (start + Duration.ofHours(1).toMillis());
        afterOurFirstCommit("newer", 0, "job=other" + newer);
        afterOurFirstCommit("format-2", 0, "job=other");
        afterOurFirstCommit("replaced", 0, other + (start - 1));
        afterOurFirstCommit("starting", 0, other + 0);
        afterOurFirstCommit("reset", 0, "");
        afterOurFirstCommit("own", 0, "job=ours" + newer);
        afterOurFirstCommit("elsewhere", 1, "job=other" + newer);
        Group before = new Group("before");
        before.commitAsAnother(0, "job=other" + newer);
        before.commit(3);
        Group between = new Group("between");
        between.commit(2);
        long afterOurFirst = System.currentTimeMillis() + 1;
        await().until(() -> System.currentTimeMillis() > afterOurFirst);
        between.commit(3);
        between.commitAsAnother(0, other + afterOurFirst);

        groups.forEach(group -> group.awaitRepeat(3));

        assertThat(groups)
                .filteredOn(group -> catchThrowable(group.committer::requireNoOtherJob) != null)
                .map(group -> group.id)
                .containsExactly(topics.group + "-newer", topics.group + "-format-2", between.id);
        assertThatThrownBy(groups.get(0).committer::requireNoOtherJob)
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("the job other is running in the group '" + topics.group + "-newer'");
    }

    private void afterOurFirstCommit(String name, int number, String metadata) throws Exception {
        Group group = new Group(name);
        group.commit(3);
        group.commitAsAnother(number, metadata);
    }

    @Test
    void reportsAnOpenTransactionThatHidesCases() throws Exception {
        Group group = new Group("blocked");
        try (KafkaProducer<byte[], byte[]> hung = topics.producer(Map.of("transactional.id", group.id))) {
            hung.initTransactions();
            hung.beginTransaction();
            hung.send(new ProducerRecord<>(topics.cases, 0, null, new byte[0])).get();

            group.committer.commitNow(at(0));

            await().atMost(Topics.PATIENCE).until(() -> group.metrics.value("blockedSeconds") > 0);
            hung.abortTransaction();
        }
    }
}
