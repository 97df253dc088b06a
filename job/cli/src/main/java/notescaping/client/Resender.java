package notescaping.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.TopicReader;
import notescaping.kafka.TopicSettings;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.RecordLimit;
import notescaping.record.SourceParts;
import notescaping.record.TopicPartitionOffset;
import notescaping.setup.SetupException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.record.SimpleRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends records to the cases topic again. Each copy goes to its original's partition and names the original in a
 * header, so the topic itself shows what has been resent. A dry run makes the same decisions, but sends nothing.
 */
public final class Resender implements AutoCloseable {
    /**
     * The producer checks a record's size before compressing it, so lift its limit. {@link #resend} checks the
     * compressed size.
     */
    private static final Map<String, Object> COMPRESSED = Map.of(
            ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd",
            ProducerConfig.MAX_REQUEST_SIZE_CONFIG, KafkaSettings.LARGEST_RECORD,
            ProducerConfig.BUFFER_MEMORY_CONFIG, KafkaSettings.LARGEST_RECORD);

    /** How long a killed command can hold up the job, whatever timeout the user's properties give the job itself. */
    private static final int TRANSACTION_MILLIS = 60_000;

    private final KafkaAdmin admin;
    private final String topic;
    private final int partitions;
    private final TopicSettings settings;
    private final RecordLimit limit;
    private final boolean dryRun;
    private final Map<Mode, OrderedProducer> producers = new HashMap<>();

    /** Null unless the topic is a changelog. */
    private final @Nullable RowCopier rows;

    private long begun;
    private long sent;

    /** The one that was used last. */
    private @Nullable OrderedProducer producer;

    private record Mode(boolean compressed, boolean transactional) {}

    /** Every record to resend must be {@code wanted}, and at or after the offsets {@code from}. */
    public Resender(
            KafkaAdmin admin, boolean dryRun, Map<TopicPartition, Long> from, Predicate<TopicPartitionOffset> wanted) {
        this.admin = admin;
        this.topic = admin.kafka().casesTopic();
        this.partitions = admin.partitions(topic).size();
        this.settings = admin.settings(topic);
        this.limit = settings.limit();
        this.dryRun = dryRun;
        boolean changelog = !from.isEmpty() && admin.isChangelog();
        if (changelog && !dryRun) {
            // Abort what a killed command left open, or its copies would count as later changes to their rows.
            admin.fence(List.of(
                    admin.kafka().resendTransactionalId(false), admin.kafka().resendTransactionalId(true)));
        }
        this.rows = changelog ? new RowCopier(admin, from, wanted) : null;
    }

    /** The longest headers that a copy can add to its original. */
    static List<Header> largestAdded(String topic) {
        return List.of(
                EscapeHeaders.of(
                        EscapeHeaders.COPY_OF, new TopicPartitionOffset(topic, Integer.MAX_VALUE, Long.MAX_VALUE)),
                EscapeHeaders.of(EscapeHeaders.REPLAYS, Integer.MAX_VALUE));
    }

    /**
     * How to read copies. Another producer's open transaction must not hide them. But a changelog's are in transactions
     * themselves, where an aborted one must not count, and {@link RowCopier} sees the hidden ones before it commits.
     */
    public static IsolationLevel isolationOfCopies(KafkaAdmin admin) {
        return admin.isChangelog() ? IsolationLevel.READ_COMMITTED : IsolationLevel.READ_UNCOMMITTED;
    }

    /** Tells which records have a copy at or after these offsets. */
    public static Predicate<TopicPartitionOffset> copied(KafkaAdmin admin, Map<TopicPartition, Long> from) {
        PositionSet copied = new PositionSet();
        try (TopicReader reader = new TopicReader(admin, isolationOfCopies(admin))) {
            reader.readToEnd(
                    from, record -> SourceParts.originalsOf(record.headers()).forEach(copied::add));
        }
        return copied::contains;
    }

    /**
     * Runs the work, waits until Kafka has every copy, and returns their number. A failure's message also gives the
     * number.
     */
    public long sendAll(Runnable work) {
        try {
            work.run();
            Optional.ofNullable(producer).ifPresent(this::flush);
            return sent;
        } catch (SetupException | KafkaException e) {
            throw OrderedProducer.stopped(
                    e,
                    sent + " were sent again, and " + (begun - sent - superseded())
                            + " more may have been; the same command sends the rest");
        }
    }

    /** How many records of a changelog were not sent, because their row has changed since. */
    public long superseded() {
        return rows == null ? 0 : rows.superseded();
    }

    /**
     * Sends a copy of the record whose position was {@code original}.
     *
     * @param replays the replay count to put on the copy, if this is a replay
     * @param onAcknowledged runs once Kafka has acknowledged the copy
     * @return why the record can't be sent, if it can't
     */
    public Optional<String> resend(
            ConsumerRecord<byte[], byte[]> record,
            TopicPartitionOffset original,
            OptionalInt replays,
            Runnable onAcknowledged) {
        List<Header> headers = headersOfCopy(record, original, replays);
        return problemWith(original)
                .or(() -> KafkaRecord.of(record, null).hasWholeValue()
                        ? offer(new RowCopier.Copy(
                                original, record.key(), record.value(), headers, counted(onAcknowledged)))
                        : pastLimit(original));
    }

    /**
     * As {@link #resend}, with a mended document in place of the record's value. It goes in parts if it must.
     *
     * @param originals the record's position, and then those of the other parts of its upload
     */
    public Optional<String> resendMended(
            ConsumerRecord<byte[], byte[]> record,
            List<TopicPartitionOffset> originals,
            int replays,
            byte[] document,
            Runnable onAcknowledged) {
        TopicPartitionOffset original = originals.get(0);
        List<Header> headers = headersOfCopy(record, original, OptionalInt.of(replays));
        headers.removeIf(header ->
                header.key().equals(EscapeHeaders.UPLOAD) || header.key().equals(EscapeHeaders.PART));
        headers.addAll(SourceParts.ofCopy(originals.subList(1, originals.size())));
        Runnable onSent = counted(onAcknowledged);
        if (rows != null || limit.fits(record.key(), document, headers)) {
            return problemWith(original)
                    .or(() -> offer(new RowCopier.Copy(original, record.key(), document, headers, onSent)));
        }
        long number = begun + 1;
        return problemWith(original)
                .or(() -> new UploadSplitter(settings, limit)
                        .send(record.key(), document, headers, (part, own, last) -> {
                            begun = number;
                            // Only the last part names the originals, or one that was cut short would count as sent.
                            List<Header> kept = own.stream()
                                    .filter(header -> last || !namesOriginal(header))
                                    .toList();
                            send(
                                    new RowCopier.Copy(original, record.key(), part, kept, last ? onSent : () -> {}),
                                    false);
                        }));
    }

    private Optional<String> problemWith(TopicPartitionOffset original) {
        if (!original.topic().equals(topic)) {
            return Optional.of(original + " is not in " + topic + "; name its topic with --cases-topic");
        }
        return original.partition() < 0 || original.partition() >= partitions
                ? Optional.of(original + " is from a partition that " + topic + " no longer has")
                : Optional.empty();
    }

    private static List<Header> headersOfCopy(
            ConsumerRecord<byte[], byte[]> record, TopicPartitionOffset original, OptionalInt replays) {
        List<Header> headers = new ArrayList<>(List.of(record.headers().toArray()));
        headers.removeIf(header -> EscapeHeaders.describesFailure(header)
                || namesOriginal(header)
                || (replays.isPresent() && header.key().equals(EscapeHeaders.REPLAYS)));
        headers.add(EscapeHeaders.of(EscapeHeaders.COPY_OF, original));
        replays.ifPresent(count -> headers.add(EscapeHeaders.of(EscapeHeaders.REPLAYS, count)));
        return headers;
    }

    private static boolean namesOriginal(Header header) {
        return header.key().equals(EscapeHeaders.COPY_OF) || header.key().equals(EscapeHeaders.COPY_PARTS);
    }

    private Runnable counted(Runnable onAcknowledged) {
        return () -> {
            sent++;
            onAcknowledged.run();
        };
    }

    private static Optional<String> pastLimit(TopicPartitionOffset original) {
        return Optional.of(original + " is past the limit of 64 MiB; split its document, and publish that");
    }

    /** Sends the copy as one record, or returns why it can't. */
    private Optional<String> offer(RowCopier.Copy copy) {
        if (!new RecordLimit(KafkaSettings.LARGEST_RECORD).fits(copy.key(), copy.value(), copy.headers())) {
            return pastLimit(copy.original());
        }
        // The original may have fitted only compressed, or only without the added headers.
        boolean compress = !limit.fits(copy.key(), copy.value(), copy.headers());
        if (compress && compressedSize(copy) > limit.bytes()) {
            return Optional.of(copy.original() + " is past the " + limit.bytes() + " bytes that " + topic
                    + " takes, even compressed; raise its max.message.bytes, or max.request.size");
        }
        begun++;
        send(copy, compress);
        return Optional.empty();
    }

    private void send(RowCopier.Copy copy, boolean compress) {
        RowCopier guard = copy.key() == null ? null : rows;
        if (guard != null && guard.leavesOut(copy)) {
            return;
        }
        if (dryRun) {
            copy.onSent().run();
        } else if (guard != null) {
            guard.add(copy, producer(new Mode(compress, true)));
        } else {
            Runnable onSent = copy.onSent(); // The callback outlives the send, and must not hold the value.
            producer(new Mode(compress, false))
                    .send(copy.original().partition(), copy.key(), copy.value(), copy.headers(), at -> onSent.run());
        }
    }

    private static int compressedSize(RowCopier.Copy copy) {
        SimpleRecord record = new SimpleRecord(
                System.currentTimeMillis(),
                copy.key(),
                copy.value(),
                copy.headers().toArray(Header[]::new));
        return MemoryRecords.withRecords(Compression.zstd().build(), record).sizeInBytes();
    }

    /** Flushes the last producer first if it is another, so that the copies stay in order. */
    private OrderedProducer producer(Mode mode) {
        OrderedProducer next = producers.computeIfAbsent(mode, unused -> {
            Map<String, Object> overrides = new HashMap<>(mode.compressed() ? COMPRESSED : Map.of());
            if (mode.transactional()) {
                overrides.put(
                        ProducerConfig.TRANSACTIONAL_ID_CONFIG, admin.kafka().resendTransactionalId(mode.compressed()));
                overrides.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_MILLIS);
            }
            return new OrderedProducer(admin, settings, overrides);
        });
        Optional.ofNullable(producer).filter(last -> !last.equals(next)).ifPresent(this::flush);
        producer = next;
        return next;
    }

    private void flush(OrderedProducer last) {
        if (rows != null) {
            rows.flush(last);
        }
        last.finish();
    }

    @Override
    public void close() {
        producers.values().forEach(OrderedProducer::close);
        Optional.ofNullable(rows).ifPresent(RowCopier::close);
    }
}
