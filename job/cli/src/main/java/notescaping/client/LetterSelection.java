package notescaping.client;

import java.util.Set;
import java.util.function.Predicate;
import notescaping.record.DeadLetter;
import notescaping.record.TopicPartitionOffset;

/**
 * The dead letters that a command is to work on.
 *
 * @param named the positions that the user gave; if there are none, every position
 */
public record LetterSelection(RecentRecords period, Set<TopicPartitionOffset> named, Predicate<DeadLetter> filter) {
    public boolean includes(DeadLetter letter) {
        return (named.isEmpty() || named.contains(letter.position()))
                && period.includes(letter.time().toEpochMilli())
                && filter.test(letter);
    }

    public LetterSelection and(Predicate<DeadLetter> more) {
        return new LetterSelection(period, named, filter.and(more));
    }
}
