package notescaping.job.start;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import notescaping.job.start.StartingOffsets.Decision;
import notescaping.job.start.StartingOffsets.Log;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.PartitionLineage;
import notescaping.kafka.SettledOffset;
import notescaping.kafka.TopicIds;
import notescaping.options.JobCommand;
import notescaping.solver.document.ReadOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

class StartingOffsetsTest {
    private static final TopicPartition PARTITION = new TopicPartition("cases", 0);
    private static final TopicIds TOPICS = topics("home", new Uuid(1, 1));
    private static final PartitionLineage LINEAGE = PartitionLineage.begin(TOPICS, false, 10);
    private static final int EPOCH = 3;
    private static final GroupOffset NONE = new GroupOffset.None();

    private final StartingOffsets decide = new StartingOffsets(TOPICS, 9000);

    private static TopicIds topics(String cluster, Uuid cases) {
        return new TopicIds(cluster, cases.toString(), 1, cases + "/1," + cases + "/1");
    }

    private static Log log(long start, long end) {
        return log(start, end, end);
    }

    private static Log log(long start, long end, long epochEnd) {
        return new Log(
                PARTITION, start, end, end, Map.of(EPOCH, new OffsetAndMetadata(epochEnd, Optional.of(EPOCH), "")));
    }

    private static CasesSplit split(long settled, long offset) {
        return CasesSplit.startingAt(PARTITION, settled, LINEAGE, 500).at(offset, Optional.of(EPOCH));
    }

    private static OffsetAndMetadata commit(String job, String cluster, long settled, long offset) {
        return split(settled, offset)
                .toCommit(new CommittedOffset.Run(
                        job, cluster, ReadOptions.DEFAULT, false, 1, 1, CommittedOffset.Activity.UNKNOWN))
                .toCommit(1);
    }

    private static GroupOffset group(OffsetAndMetadata committed) {
        return GroupOffset.of(CommittedOffset.of(committed), TOPICS);
    }

    /** The last job had read to 40, and settled 30 at the time 500. The group's offset is now {@code offset}. */
    private static GroupOffset group(String writer, long offset) {
        OffsetAndMetadata job = commit("killed", writer.equals("mirror") ? "away" : "home", 30, 40);
        return switch (writer) {
            case "nobody" -> NONE;
            case "job", "mirror" -> group(new OffsetAndMetadata(offset, job.leaderEpoch(), job.metadata()));
            case "format 2" ->
                group(new OffsetAndMetadata(
                        offset, "job=old max-size=100000 bounded=true settled=0 " + LINEAGE.toText()));
            default -> group(new OffsetAndMetadata(offset));
        };
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # the offset's writer | offset | log start | end | epoch's end | is | reads from | settled at | searches | notice
            nobody   | 0  | 4  | 90 | 90 | None     | 4  | 0    | 4-90 since 0    |
            nobody   | 0  | 4  | 4  | 4  | None     | 4  | 0    |                 |
            job      | 40 | 4  | 90 | 90 | Own      | 30 | 500  | 30-90 since 500 |
            job      | 40 | 35 | 90 | 90 | Own      | 35 | 500  | 30-90 since 500 |
            job      | 40 | 50 | 90 | 90 | Own      | 50 | 500  | 30-90 since 500 | RECORDS_REMOVED_UNREAD
            job      | 40 | 4  | 90 | 35 | Own      | 30 | 9000 | 30-90 since 500 | PARTITION_TRUNCATED
            job      | 40 | 4  | 90 | 20 | Own      | 20 | 9000 | 20-90 since 500 | PARTITION_TRUNCATED
            format 2 | 40 | 0  | 90 | 90 | Own      | 0  | 10   | 0-90 since 10   |
            job      | 7  | 4  | 90 | 90 | Reset    | 7  | 9000 |                 |
            job      | 60 | 4  | 90 | 45 | Reset    | 60 | 9000 |                 |
            operator | 7  | 4  | 90 | 90 | Reset    | 7  | 9000 |                 |
            operator | 2  | 4  | 90 | 90 | Reset    | 4  | 9000 |                 | RECORDS_REMOVED_UNREAD
            operator | 99 | 4  | 90 | 90 | Reset    | 90 | 9000 |                 | PARTITION_TRUNCATED
            mirror   | 40 | 4  | 90 | 90 | Mirrored | 30 | 0    | 30-90 since 0   |
            mirror   | 25 | 4  | 90 | 90 | Mirrored | 15 | 0    | 15-90 since 0   |
            mirror   | 9  | 4  | 90 | 90 | Mirrored | 4  | 0    | 4-90 since 0    |
            mirror   | 99 | 4  | 90 | 90 | Mirrored | 4  | 0    | 4-90 since 0    |
            """)
    void aStartWithNoState(ArgumentsAccessor row) {
        GroupOffset group = group(row.getString(0), row.getLong(1));

        Decision decision = decide.begin(log(row.getLong(2), row.getLong(3), row.getLong(4)), group);

        assertThat(group.getClass().getSimpleName()).isEqualTo(row.getString(5));
        assertThat(decision.split().offset()).isEqualTo(row.getLong(6));
        assertThat(decision.split().settled()).isEqualTo(new SettledOffset(row.getLong(6), row.getLong(7)));
        assertThat(decision.split().lineage().cases()).isEqualTo(TOPICS.cases());
        assertThat(decision.search()
                        .map(search -> search.from() + "-" + search.to() + " since " + search.outputsSince()))
                .isEqualTo(Optional.ofNullable(row.getString(8)));
        assertThat(decision.notices())
                .map(notice -> notice.kind().name())
                .isEqualTo(Stream.ofNullable(row.getString(9)).toList());
    }

    @Test
    void aStartWithNoStateReadsExactlyTheRecordsWithNoOutcome() throws IOException {
        Random random = new Random(1627);
        CasesSplitSerializer state = new CasesSplitSerializer();
        for (int round = 0; round < 2000; round++) {
            int settled = random.nextInt(50);
            int offset = settled + random.nextInt(50);
            int end = offset + 1 + random.nextInt(50);
            int start = random.nextInt(offset + 1);
            BitSet answered = new BitSet();
            IntStream.range(0, end - settled).forEach(bit -> answered.set(bit, random.nextBoolean()));

            Decision searched = decide.begin(log(start, end), group(commit("killed", "home", settled, offset)));
            Decision decided = StartingOffsets.skipAnswered(searched, new AnsweredOffsets(settled, answered));
            CasesSplit split = state.deserialize(state.getVersion(), state.serialize(decided.split()));

            assertThat(split.settled()).isEqualTo(new SettledOffset(Math.max(start, settled), 500));
            assertThat(LongStream.range(split.offset(), end)
                            .filter(each -> !split.answered().contains(each)))
                    .containsExactlyElementsOf(LongStream.range(Math.max(start, settled), end)
                            .filter(each -> !answered.get((int) each - settled))
                            .boxed()
                            .toList());
        }
    }

    @Test
    void aRestoredOffsetMovesOnlyAsFarAsTheLogMakesItAndEachMoveIsCounted() {
        Random random = new Random(1628);
        for (int round = 0; round < 2000; round++) {
            int offset = random.nextInt(30);
            int end = random.nextInt(40);
            int epochEnd = random.nextInt(end + 1);
            int start = random.nextInt(end + 1);

            Decision decision = decide.resume(log(start, end, epochEnd), split(offset / 2, offset), NONE);

            int common = Math.min(offset, epochEnd);
            assertThat(decision.split().offset()).isEqualTo(Math.max(start, common));
            assertThat(decision.split().settled().offset()).isLessThanOrEqualTo(common);
            assertThat(count(decision, StartNotice.Kind.PARTITION_TRUNCATED)).isEqualTo(epochEnd < offset ? 1 : 0);
            assertThat(count(decision, StartNotice.Kind.RECORDS_REMOVED_UNREAD)).isEqualTo(Math.max(0, start - common));
        }
    }

    private static long count(Decision decision, StartNotice.Kind kind) {
        return decision.notices().stream()
                .filter(notice -> notice.kind() == kind)
                .mapToLong(StartNotice::count)
                .sum();
    }

    @Test
    void anOffsetPastTheEndWithAnUnknownEpochGoesBackToTheEndAndForgetsTheEpoch() {
        Decision decision = decide.resume(new Log(PARTITION, 0, 7, 7, Map.of()), split(20, 20), NONE);

        assertThat(tuple(decision.split().offset(), decision.split().leaderEpoch()))
                .isEqualTo(tuple(7L, Optional.empty()));
        assertThat(count(decision, StartNotice.Kind.PARTITION_TRUNCATED)).isOne();
    }

    @Test
    void aRecreatedTopicIsReadFromItsStartButOneThatGainsAnIdIsNot() {
        CasesSplit withoutId = split(5, 9).with(PartitionLineage.begin(topics("home", Uuid.ZERO_UUID), false, 10));
        CasesSplit ofAnother = split(5, 9).with(PartitionLineage.begin(topics("home", new Uuid(2, 2)), false, 10));

        Decision kept = decide.resume(log(0, 20), withoutId, NONE);
        Decision recreated = decide.resume(log(0, 20), ofAnother, NONE);

        assertThat(tuple(kept.split().offset(), kept.split().lineage(), kept.notices()))
                .isEqualTo(tuple(9L, LINEAGE, List.of()));
        assertThat(recreated.split().offset()).isZero();
        assertThat(count(recreated, StartNotice.Kind.PARTITION_RECREATED)).isOne();
    }

    @ParameterizedTest
    @CsvSource({"-3, operator, 7", "-3, nobody, 1", "-3, mirror, 1", "-2, operator, 1"})
    void aSplitOfFormat1ThatHadNotBegunStartsWhereTheConnectorWouldHave(long marker, String writer, long expected) {
        assertThat(decide.resume(log(1, 20), split(0, marker), group(writer, 7))
                        .split()
                        .offset())
                .isEqualTo(expected);
    }

    @Test
    void anOffsetThatTheUserChoseMeansAnswerAgain() {
        Decision decision = decide.beginAt(log(2, 90), 2, group("job", 40));

        assertThat(tuple(decision.split().offset(), decision.split().settled(), decision.search()))
                .isEqualTo(tuple(2L, new SettledOffset(2, 9000), Optional.empty()));
    }

    @ParameterizedTest
    @CsvSource({"another, 90", "killed, 30"})
    void latestIsAskedForOnlyOnceByOneJob(String job, long expected) {
        assertThat(decide.beginAtLatest(log(0, 90), group("job", 40), job)
                        .split()
                        .offset())
                .isEqualTo(expected);
    }

    @Test
    void aMirrorsOffsetsAreWarnedOf() {
        assertThat(StatelessStartWarning.of(List.of(CommittedOffset.of(commit("killed", "away", 9, 10))), TOPICS, ""))
                .get()
                .asString()
                .contains("another cluster");
    }

    /** URL encoding makes nine bytes of each of this pointer's characters, and no character takes more. */
    @Test
    void theLongestCommitMetadataFitsTheBrokersLimit() {
        ReadOptions longest = JobCommand.parse("--max-size=1000000", "--case-at=/" + "\u20ac".repeat(255))
                .orElseThrow()
                .reading();
        long most = Long.MAX_VALUE / 10;

        String metadata = split(most, most)
                .toCommit(new CommittedOffset.Run(
                        "0".repeat(32),
                        "c".repeat(64),
                        longest,
                        false,
                        most,
                        most,
                        new CommittedOffset.Activity(most, most, true)))
                .toCommit(most)
                .metadata();

        assertThat(metadata.getBytes(UTF_8)).hasSizeBetween(9 * 255, 4096);
        assertThat(CommittedOffset.of(new OffsetAndMetadata(most, metadata))
                        .run()
                        .reading())
                .isEqualTo(longest);
    }
}
