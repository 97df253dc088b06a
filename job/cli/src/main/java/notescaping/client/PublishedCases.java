package notescaping.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import notescaping.file.CaseFile;
import notescaping.file.CaseSlice;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicSettings;
import notescaping.record.RecordLimit;
import notescaping.setup.SetupException;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Publishes the cases of some files, each as one record or one upload, and remembers only their offsets. */
public final class PublishedCases {
    private static final int PARTITION_BITS = 20;

    /** A larger file is assumed to hold a case, and is not solved here to check. */
    private static final int LONGEST_EMPTY_FILE = 64 << 10;

    private final KafkaAdmin admin;
    private final List<CaseFile> files;
    private final SliceCursor slices;
    private final TopicSettings topic;

    /** The topic's limit, less room for the headers that a replay or a repair adds. */
    private final RecordLimit limit;

    private final LongStream.Builder packedOffsets = LongStream.builder();

    /** For each case that was sent, the number of records that it and all earlier cases took. */
    private final IntStream.Builder ends = IntStream.builder();

    private final SortedMap<Long, Outcome.Rejected> unsent = new TreeMap<>();
    private int records;
    private long begun;
    private long published;

    private PublishedCases(KafkaAdmin admin, List<CaseFile> files) {
        this.admin = admin;
        this.files = files;
        this.slices = new SliceCursor(files);
        this.topic = admin.settings(admin.kafka().casesTopic());
        this.limit = topic.limit().less(Resender.largestAdded(topic.topic()));
    }

    /** Publishes the files, and returns once Kafka has every case. A failure's message says how far it got. */
    public static PublishedCases send(KafkaAdmin admin, List<CaseFile> files, ProgressListener listener) {
        PublishedCases publication = new PublishedCases(admin, files);
        publication.send(listener);
        return publication;
    }

    private void send(ProgressListener listener) {
        topic.compactionProblem()
                .filter(any -> !admin.ranAsChangelog().orElse(false))
                .ifPresent(problem -> listener.report("escape: " + problem));
        try (OrderedProducer producer = new OrderedProducer(admin, topic, Map.of())) {
            for (CaseFile file : files) {
                Optional<Outcome.Rejected> empty = noCasesIn(file);
                for (CaseSlice slice : file.withIds()) {
                    empty.or(slice::tooLarge)
                            .or(() -> send(slice, producer))
                            .ifPresent(why -> unsent.put(begun + unsent.size(), why));
                    listener.count("Published", published);
                }
            }
            producer.finish();
        } catch (SetupException | KafkaException e) {
            throw OrderedProducer.stopped(
                    e,
                    "The first " + published + " cases were published, the next " + (begun - published)
                            + " may have been, and no others");
        }
    }

    /** Returns a rejection if the file holds only white space, comments, an empty list, or a delete that no changelog takes. */
    private Optional<Outcome.Rejected> noCasesIn(CaseFile file) {
        if (file.length() > LONGEST_EMPTY_FILE) {
            return Optional.empty();
        }
        Iterator<CaseSlice> cases = file.iterator();
        CaseSlice first = cases.next();
        Function<Boolean, Outcome> solve = changelog ->
                first.solve(new DocumentSolver(new ReadOptions(Limits.DEFAULT_MAX_SIZE, file.pointer(), changelog)));
        return solve.apply(false) instanceof Outcome.Rejected rejected
                        && rejected.code() == ErrorCode.EMPTY
                        && !cases.hasNext()
                        && !(solve.apply(true) instanceof Outcome.Solved && admin.isChangelog())
                ? Optional.of(rejected)
                : Optional.empty();
    }

    private Optional<Outcome.Rejected> send(CaseSlice slice, OrderedProducer producer) {
        byte[] key = slice.id().getBytes(UTF_8);
        byte[] document = slice.document();
        if (limit.fits(key, document, List.of())) {
            begun++;
            producer.send(null, key, document, List.of(), this::caseAcknowledged);
            return Optional.empty();
        }
        long number = begun + 1;
        return new UploadSplitter(topic, limit)
                .send(key, document, List.of(), (part, headers, last) -> {
                    begun = number;
                    producer.send(null, key, part, headers, last ? this::caseAcknowledged : this::recordAcknowledged);
                })
                .map(why -> new Outcome.Rejected(ErrorCode.TOO_LARGE, why));
    }

    private void recordAcknowledged(RecordMetadata record) {
        packedOffsets.add(packOffset(record.partition(), record.offset()));
        records++;
    }

    private void caseAcknowledged(RecordMetadata record) {
        recordAcknowledged(record);
        ends.add(records);
        published++;
    }

    /** Packs a record's partition and offset into one long. */
    static long packOffset(int partition, long offset) {
        return offset << PARTITION_BITS | partition;
    }

    public long published() {
        return published;
    }

    /** The cases that were not sent, by their index among all the cases, from 0. */
    public SortedMap<Long, Outcome.Rejected> unsent() {
        return unsent;
    }

    /** Returns the case with this index, which may not be lower than the last one asked for. */
    public CaseSlice slice(long index) {
        return slices.get(index);
    }

    /** Returns the packed offsets of all records. This and {@link #takeEnds} may each be called only once. */
    long[] takeOffsets() {
        return packedOffsets.build().toArray();
    }

    int[] takeEnds() {
        return ends.build().toArray();
    }

    /** Slices the files again, lazily, because most outcomes are printed without their case. */
    private static final class SliceCursor {
        private final Iterator<CaseFile> files;
        private Iterator<CaseSlice> slices = Collections.emptyIterator();
        private @Nullable CaseSlice last;
        private long passed;

        SliceCursor(List<CaseFile> files) {
            this.files = files.iterator();
        }

        CaseSlice get(long number) {
            for (; passed <= number; passed++) {
                slices = slices.hasNext() ? slices : files.next().iterator();
                last = slices.next();
            }
            return requireNonNull(last);
        }
    }
}
