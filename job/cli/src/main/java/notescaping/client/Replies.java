package notescaping.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.SetupException;
import notescaping.record.DeadLetter;
import notescaping.record.Origin;
import notescaping.record.StoredResult;
import notescaping.solver.Outcome;
import notescaping.solver.file.CaseFile;
import notescaping.solver.file.Piece;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.jspecify.annotations.Nullable;

/**
 * Collects the outcomes of {@link PublishedCases}, and matches them to the cases by source offset. Open it before
 * publishing, so that it misses none.
 */
public final class Replies implements AutoCloseable {
    private final KafkaSettings kafka;
    private final Observer observer;
    private final Follower outputs;

    /** Outcomes that arrived before their turn, by the packed offset of their source record. */
    private final Map<Long, Reply> early = new HashMap<>();

    private long[] ours = new long[0];

    /** One case's outcome: a rejection, or else its results. */
    public record Reply(Outcome.@Nullable Rejected rejected, List<@Nullable StoredResult> results) {
        boolean isWhole() {
            return rejected != null || !results.contains(null);
        }
    }

    public Replies(KafkaAdmin cluster, Observer observer) {
        this.kafka = cluster.kafka();
        this.observer = observer;
        if (kafka.properties()
                .getOrDefault(ProducerConfig.ACKS_CONFIG, "")
                .strip()
                .equals("0")) {
            throw new SetupException(
                    "with acks=0 Kafka does not say where a case landed, so its outcome can't be found; pass -X acks=all");
        }
        cluster.require(kafka.casesTopic());
        this.outputs = new Follower(
                cluster,
                cluster.endOffsets(cluster.partitions(kafka.outputTopics()), IsolationLevel.READ_COMMITTED),
                observer);
    }

    /**
     * Passes each case's outcome to {@code each}, in the order of the files.
     *
     * @param waiting called before each poll with the time since the last outcome. It may throw to end the wait
     */
    public void receive(Shipment shipment, BiConsumer<Supplier<Piece>, Reply> each, Consumer<Duration> waiting) {
        long[] places = shipment.takePlaces();
        int[] ends = shipment.takeEnds();
        ours = places.clone();
        Arrays.sort(ours);
        Pieces pieces = new Pieces(shipment.files());
        int sent = 0;
        for (long number = 0; number < ends.length + shipment.unsent().size(); number++) {
            Shipment.Unsent unsent = shipment.unsent().get(number);
            Reply reply;
            if (unsent != null) {
                reply = new Reply(unsent.why(), List.of());
            } else {
                observer.count("Waiting for outcomes", ends.length - sent);
                reply = await(places, sent == 0 ? 0 : ends[sent - 1], ends[sent], waiting);
                sent++;
            }
            long wanted = number;
            each.accept(() -> pieces.get(wanted), reply);
        }
    }

    /**
     * Waits for the outcome of any of one case's records. For an upload, one part has the results, or each has a dead
     * letter.
     */
    private Reply await(long[] places, int from, int to, Consumer<Duration> waiting) {
        long lastOutcome = System.nanoTime();
        while (true) {
            for (int record = from; record < to; record++) {
                Reply reply = early.get(places[record]);
                if (reply != null && reply.isWhole()) {
                    early.remove(places[record]);
                    return reply;
                }
            }
            waiting.accept(Duration.ofNanos(System.nanoTime() - lastOutcome));
            boolean any = false;
            for (ConsumerRecord<byte[], byte[]> output : outputs.poll()) {
                any |= note(output);
            }
            lastOutcome = any ? System.nanoTime() : lastOutcome;
        }
    }

    /** Stores the output if it answers one of our records, and returns whether it does. */
    private boolean note(ConsumerRecord<byte[], byte[]> output) {
        if (!output.topic().equals(kafka.resultsTopic())) {
            Optional<DeadLetter> letter = DeadLetter.of(output).filter(found -> isOurs(found.source()));
            letter.ifPresent(found -> early.put(place(found.source()), new Reply(found.rejection(), List.of())));
            return letter.isPresent();
        }
        StoredResult result = StoredResult.of(output).orElse(null);
        if (result == null || !isOurs(result.source())) {
            return false;
        }
        List<@Nullable StoredResult> results = early.computeIfAbsent(
                        place(result.source()),
                        place -> new Reply(null, Arrays.asList(new StoredResult[result.count()])))
                .results();
        if (result.index() <= results.size()) {
            results.set(result.index() - 1, result);
        }
        return true;
    }

    private boolean isOurs(Origin source) {
        return source.topic().equals(kafka.casesTopic()) && Arrays.binarySearch(ours, place(source)) >= 0;
    }

    private static long place(Origin source) {
        return Shipment.place(source.partition(), source.offset());
    }

    @Override
    public void close() {
        outputs.close();
    }

    /** Slices the files again, lazily, because most outcomes are printed without their case. */
    private static final class Pieces {
        private final Iterator<CaseFile> files;
        private Iterator<Piece> pieces = Collections.emptyIterator();
        private @Nullable Piece last;
        private long passed;

        Pieces(List<CaseFile> files) {
            this.files = files.iterator();
        }

        Piece get(long number) {
            for (; passed <= number; passed++) {
                pieces = pieces.hasNext() ? pieces : files.next().iterator();
                last = pieces.next();
            }
            return requireNonNull(last);
        }
    }
}
