package notescaping.client.replay;

import static notescaping.client.replay.LetterState.CURED;
import static notescaping.client.replay.LetterState.NEVER_REPLAYED;
import static notescaping.client.replay.LetterState.REPLAYED;
import static notescaping.client.replay.LetterState.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.Part;
import notescaping.record.TopicPartitionOffset;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;

class ReplayHistoryTest {
    private final ReplayHistory history = new ReplayHistory();

    private static TopicPartitionOffset at(long offset) {
        return new TopicPartitionOffset("cases", 0, offset);
    }

    private static List<Header> copyOf(long offset) {
        return List.of(EscapeHeaders.of(EscapeHeaders.COPY_OF, at(offset)));
    }

    private static DeadLetter letter(long source, List<Header> headers) {
        return new DeadLetter(
                new TopicPartitionOffset("letters", 0, source), Instant.EPOCH, at(source), "SYNTAX", null, headers);
    }

    @SafeVarargs
    private void addCase(long offset, List<Header>... headers) {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>("cases", 0, offset, null, null);
        Stream.of(headers).flatMap(List::stream).forEach(record.headers()::add);
        history.addCase(record);
    }

    private LetterState stateOf(long source) {
        return history.stateOf(letter(source, List.of()));
    }

    @Test
    void aLetterIsNeverReplayedOnlyIfEveryRecordAfterItsOriginalWasRead() {
        assertThat(stateOf(4)).isEqualTo(UNKNOWN);

        history.endCases(Map.of(at(0).topicPartition(), 5L));

        assertThat(stateOf(4)).isEqualTo(NEVER_REPLAYED);
        assertThat(stateOf(3)).isEqualTo(UNKNOWN);
    }

    @Test
    void aCopyHasNoOutcomeOnlyIfEveryOutcomeWasRead() {
        addCase(9, copyOf(1));
        assertThat(stateOf(1)).isEqualTo(UNKNOWN);

        history.endOutcomes();

        assertThat(stateOf(1)).isEqualTo(REPLAYED);
    }

    @Test
    void ofARecordThatFailedTwiceAndThenPassedTheNewerLetterIsCured() {
        addCase(5, copyOf(1));
        addCase(9, copyOf(5));
        history.addLetter(letter(5, copyOf(1)));
        assertThat(history.awaitsOutcomes()).isTrue();
        history.addResultFor(at(9));

        assertThat(history.describe(letter(1, List.of()))).isEqualTo("failed again as 0:5");
        assertThat(stateOf(5)).isEqualTo(CURED);
        assertThat(history.awaitsOutcomes()).isFalse();
    }

    @Test
    void replayedPartsAreCuredByThePartThatCompletesTheirUpload() {
        addCase(5, copyOf(1), new Part.Numbered("ours", 1, 3).headers());
        addCase(6, copyOf(2), new Part.Numbered("ours", 2, 3).headers());
        addCase(7, new Part.Numbered("other", 1, 1).headers());
        addCase(8, new Part.Numbered("ours", 3, 3).headers());
        history.endOutcomes();

        history.addResultFor(at(7));
        assertThat(List.of(stateOf(1), stateOf(2))).containsOnly(REPLAYED);
        history.addResultFor(at(8));
        assertThat(List.of(stateOf(1), stateOf(2))).containsOnly(CURED);
    }
}
