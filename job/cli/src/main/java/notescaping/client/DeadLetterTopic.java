package notescaping.client;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicReader;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.Part;
import notescaping.record.PollBudget;
import notescaping.record.TopicPartitionOffset;
import notescaping.setup.SetupException;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;

/** Reads the dead-letter topic, and recovers the original records of its letters. */
public final class DeadLetterTopic implements AutoCloseable {
    private static final Pattern POSITION = Pattern.compile("(\\d{1,9})[:@](\\d{1,18})");

    private final KafkaAdmin admin;
    private final ProgressListener listener;
    private final TopicReader reader;
    private final Set<TopicPartitionOffset> skipped = new HashSet<>();

    public DeadLetterTopic(KafkaAdmin admin, ProgressListener listener) {
        this.admin = admin;
        this.listener = listener;
        // A value that is too large for the job can still be shown, and then split, if the heap has room for it.
        long room = Math.min(Limits.FILE_BYTES, Runtime.getRuntime().maxMemory() / 3);
        this.reader =
                new TopicReader(admin, IsolationLevel.READ_COMMITTED, (int) Math.max(Limits.DOCUMENT_BYTES, room));
    }

    /** Receives a letter, and its complete rejected record unless that is gone. */
    public interface OriginalConsumer {
        void accept(DeadLetter letter, Optional<ConsumerRecord<byte[], byte[]>> original);
    }

    private record Stored(DeadLetter letter, ConsumerRecord<byte[], byte[]> record) {
        /** With the record that it was cut from. */
        long heapBytes() {
            long whole = letter.header(EscapeHeaders.TRUNCATED)
                    .filter(length -> length.matches("\\d{1,10}"))
                    .map(Long::parseLong)
                    .orElse(0L);
            return whole + KafkaRecord.heapBytes(record.key(), record.value(), letter.headers());
        }
    }

    /** Passes on the letters in the order read. Truncated ones are fetched from their sources, many at a time. */
    public void forEachOriginal(RecentRecords period, Predicate<DeadLetter> wanted, OriginalConsumer each) {
        List<Stored> held = new ArrayList<>();
        AtomicLong bytes = new AtomicLong();
        period.read(
                admin,
                admin.kafka().deadLettersTopic(),
                record -> letterIn(record).filter(wanted).map(letter -> new Stored(letter, record)),
                stored -> {
                    held.add(stored);
                    if (bytes.addAndGet(stored.heapBytes()) > PollBudget.BYTES) {
                        withOriginals(held, each);
                        held.clear();
                        bytes.set(0);
                    }
                });
        withOriginals(held, each);
    }

    private void withOriginals(List<Stored> letters, OriginalConsumer each) {
        Map<TopicPartitionOffset, ConsumerRecord<byte[], byte[]>> sources = new HashMap<>();
        reader.fetchAll(
                letters.stream()
                        .map(Stored::letter)
                        .filter(DeadLetter::isTruncated)
                        .map(DeadLetter::source)
                        .toList(),
                source -> sources.put(TopicPartitionOffset.of(source), source));
        for (Stored stored : letters) {
            DeadLetter letter = stored.letter();
            each.accept(
                    letter,
                    letter.isTruncated()
                            ? Optional.ofNullable(sources.get(letter.source()))
                                    .filter(source -> isSourceOf(letter, source))
                            : Optional.of(stored.record()));
        }
    }

    /**
     * Compares timestamps, as a recreated topic has other records at the same offsets. Releases of state format 2 wrote no
     * timestamp for a record that they could not decompress.
     */
    private static boolean isSourceOf(DeadLetter letter, ConsumerRecord<?, ?> source) {
        String time = letter.header(EscapeHeaders.SOURCE_TIMESTAMP).orElse("");
        return time.equals("" + ConsumerRecord.NO_TIMESTAMP)
                ? source.timestamp() <= letter.time().toEpochMilli()
                : time.equals("" + source.timestamp());
    }

    public void forEachIn(RecentRecords recentRecords, Predicate<DeadLetter> wanted, Consumer<DeadLetter> each) {
        recentRecords.read(
                admin,
                admin.kafka().deadLettersTopic(),
                record -> letterIn(record).filter(wanted),
                each);
    }

    private Optional<DeadLetter> letterIn(ConsumerRecord<byte[], byte[]> record) {
        Optional<DeadLetter> letter = DeadLetter.of(record);
        if (letter.isEmpty() && skipped.add(TopicPartitionOffset.of(record))) {
            listener.report("Skipped " + TopicPartitionOffset.of(record) + ", which is not a dead letter.");
        }
        return letter;
    }

    /** Returns the letters' positions. Throws unless there is a letter at each. */
    public Set<TopicPartitionOffset> require(List<String> positions) {
        Set<TopicPartitionOffset> found = new HashSet<>();
        fetch(positions, record -> found.add(TopicPartitionOffset.of(record)));
        return found;
    }

    public ConsumerRecord<byte[], byte[]> recordAt(String position) {
        List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
        fetch(List.of(position), found::add);
        return found.get(0);
    }

    private void fetch(List<String> positions, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        Map<TopicPartitionOffset, String> missing = new LinkedHashMap<>();
        positions.forEach(position -> missing.put(parse(position), position));
        admin.require(admin.kafka().deadLettersTopic());
        reader.fetchAll(
                List.copyOf(missing.keySet()),
                record -> DeadLetter.of(record).ifPresent(letter -> {
                    missing.remove(letter.position());
                    each.accept(record);
                }));
        if (!missing.isEmpty()) {
            throw new SetupException("there is no dead letter at "
                    + missing.values().iterator().next() + "; 'escape dead-letters list' shows the positions");
        }
    }

    private TopicPartitionOffset parse(String position) {
        Matcher parts = POSITION.matcher(position);
        if (!parts.matches()) {
            throw new SetupException(
                    "'" + position + "' is not a position; give PARTITION:OFFSET, as 'dead-letters list' shows");
        }
        return new TopicPartitionOffset(
                admin.kafka().deadLettersTopic(), Integer.parseInt(parts.group(1)), Long.parseLong(parts.group(2)));
    }

    /** Returns the complete rejected record: the letter itself, or if that was truncated, the record at its source. */
    public Optional<ConsumerRecord<byte[], byte[]>> original(DeadLetter letter, ConsumerRecord<byte[], byte[]> record) {
        return letter.isTruncated()
                ? reader.fetch(letter.source()).filter(source -> isSourceOf(letter, source))
                : Optional.of(record);
    }

    /** Returns the joined document of the upload that this letter is a part of, if every part can be found. */
    public Optional<byte[]> wholeUpload(DeadLetter letter) {
        Optional<Part.Name> name =
                RejectedUploads.nameOf(letter).filter(any -> !letter.code().equals("TOO_LARGE"));
        Optional<RejectedUploads.Upload> upload =
                name.map(known -> RejectedUploads.find(this, Set.of(known)).of(letter));
        if (upload.filter(RejectedUploads.Upload::isWhole).isEmpty()) {
            return Optional.empty();
        }
        List<TopicPartitionOffset> parts =
                upload.get().parts().values().stream().map(DeadLetter::position).toList();
        Map<TopicPartitionOffset, byte[]> values = new HashMap<>();
        forEachOriginal(
                RecentRecords.ALL,
                other -> parts.contains(other.position()),
                (part, original) -> original.ifPresent(
                        found -> values.put(part.position(), requireNonNullElse(found.value(), new byte[0]))));
        ByteArrayOutputStream document = new ByteArrayOutputStream();
        parts.forEach(part -> document.writeBytes(values.getOrDefault(part, new byte[0])));
        return values.size() == parts.size() ? Optional.of(document.toByteArray()) : Optional.empty();
    }

    public static String gone(DeadLetter letter) {
        return letter.name() + " was truncated to fit its topic, and its source, " + letter.source() + ", is gone";
    }

    @Override
    public void close() {
        reader.close();
    }
}
