package notescaping.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;

/**
 * The header that lists the other records of an upload which an output answers: for results, the parts that are not
 * their source, and for any outcome, identical copies of parts. Each range of offsets has its leader epoch, as in
 * "0@5-9:3,1@3:0".
 */
public final class SourceParts {
    /** An upload's parts, and as many identical copies of them. */
    private static final int MOST_RECORDS = 2 * Part.MOST_PARTS;

    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})@(\\d{1,18})(?:-(\\d{1,18}))?:(-?\\d{1,9})");

    private record Listed(int partition, long offset, int leaderEpoch) {}

    private SourceParts() {}

    /** Returns the header, if there is anything to list. It leaves out parts that came from an earlier topic. */
    public static List<Header> headerFor(KafkaRecord source, Collection<KafkaRecord> others) {
        if (others.isEmpty()) {
            return List.of();
        }
        Optional<String> topicId = logOf(source).map(SourceLog::topicId);
        return header(
                EscapeHeaders.SOURCE_PARTS,
                others.stream()
                        .filter(part -> part.log() == null
                                || logOf(part).map(SourceLog::topicId).equals(topicId))
                        .map(part -> new Listed(
                                part.position().partition(),
                                part.position().offset(),
                                logOf(part).map(SourceLog::leaderEpoch).orElse(-1))));
    }

    /** Returns the header of a mended upload, which lists the other parts that it replaces. */
    public static List<Header> ofCopy(List<TopicPartitionOffset> others) {
        return header(
                EscapeHeaders.COPY_PARTS, others.stream().map(part -> new Listed(part.partition(), part.offset(), -1)));
    }

    /** Returns every record that these are the headers of a copy of: none, one, or the parts of a mended upload. */
    public static List<TopicPartitionOffset> originalsOf(Iterable<Header> headers) {
        return TopicPartitionOffset.originalOf(headers)
                .map(first -> Stream.concat(
                                Stream.of(first),
                                listed(EscapeHeaders.COPY_PARTS, headers, first.topic(), (part, epoch) -> true)
                                        .stream())
                        .toList())
                .orElse(List.of());
    }

    private static List<Header> header(String name, Stream<Listed> records) {
        List<Listed> sorted = records.sorted(
                        Comparator.comparingInt(Listed::partition).thenComparingLong(Listed::offset))
                .toList();
        StringJoiner text = new StringJoiner(",");
        for (int first = 0, next = 1; first < sorted.size(); next++) {
            Listed last = sorted.get(next - 1);
            if (next == sorted.size()
                    || !sorted.get(next).equals(new Listed(last.partition(), last.offset() + 1, last.leaderEpoch()))) {
                text.add(last.partition() + "@" + sorted.get(first).offset()
                        + (next - first > 1 ? "-" + last.offset() : "") + ":" + last.leaderEpoch());
                first = next;
            }
        }
        return sorted.isEmpty() ? List.of() : List.of(EscapeHeaders.of(name, text));
    }

    private static Optional<SourceLog> logOf(KafkaRecord record) {
        return Optional.ofNullable(record.log()).flatMap(log -> SourceLog.parse(new String(log, UTF_8)));
    }

    /** Returns the listed records that {@code wanted} accepts, given each one's position and leader epoch. */
    public static List<TopicPartitionOffset> in(
            Iterable<Header> headers, String topic, BiPredicate<TopicPartitionOffset, Integer> wanted) {
        return listed(EscapeHeaders.SOURCE_PARTS, headers, topic, wanted);
    }

    private static List<TopicPartitionOffset> listed(
            String name, Iterable<Header> headers, String topic, BiPredicate<TopicPartitionOffset, Integer> wanted) {
        Optional<String> text = EscapeHeaders.text(headers, name);
        return text.isEmpty()
                ? List.of()
                : RANGE.matcher(text.get())
                        .results()
                        .flatMap(range -> LongStream.rangeClosed(
                                        Long.parseLong(range.group(2)),
                                        Long.parseLong(requireNonNullElse(range.group(3), range.group(2))))
                                .limit(MOST_RECORDS)
                                .mapToObj(offset ->
                                        new TopicPartitionOffset(topic, Integer.parseInt(range.group(1)), offset))
                                .filter(part -> wanted.test(part, Integer.parseInt(range.group(4)))))
                        .limit(MOST_RECORDS)
                        .toList();
    }
}
