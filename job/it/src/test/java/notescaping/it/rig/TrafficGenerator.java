package notescaping.it.rig;

import static notescaping.it.rig.OutcomeChecker.gainOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import notescaping.it.embedded.Topics;
import notescaping.testing.Cases;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Good records, bad ones and uploads, sent at a steady rate. One thread sends them all, and makes every change to what
 * is sent. {@link #resume} undoes those changes.
 */
public final class TrafficGenerator implements AutoCloseable {
    private static final int MOST_RECORDS = 30_000_000;
    private static final int OPEN_UPLOADS = 20;
    private static final Map<String, Object> PATIENT = Map.of(
            "delivery.timeout.ms",
            600_000,
            "max.block.ms",
            600_000,
            "metadata.max.age.ms",
            1000,
            "retry.backoff.ms",
            100);

    private final Topics topics;
    private final Random random;
    private final KafkaProducer<byte[], byte[]> producer;
    private final OutcomeChecker checker = new OutcomeChecker();
    private final Deque<Integer> openUploads = new ArrayDeque<>();
    private final AtomicInteger sent = new AtomicInteger();
    private final AtomicReference<Exception> failure = new AtomicReference<>();
    private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
    private int documents;
    private boolean paused;
    private boolean uploading = true;

    /** The partitions to send to; none to leave it to the producer. */
    private List<Integer> only = List.of();

    public TrafficGenerator(Topics topics, long seed, int perSecond) {
        this.topics = topics;
        this.random = new Random(seed);
        this.producer = topics.producer(PATIENT);
        sender.scheduleAtFixedRate(() -> sendSome(paused ? 0 : perSecond / 10), 0, 100, TimeUnit.MILLISECONDS);
    }

    /** How many records the cases topic has, or is about to. Those that a truncation takes are not counted. */
    public void assertAudited(JsonNode summary) {
        assertThat(summary.get("answered").asInt() + summary.get("rejected").asInt())
                .as("%s", summary)
                .isEqualTo(summary.get("records").asInt())
                .isEqualTo(sent());
    }

    public int sent() {
        return sent.get();
    }

    void pause() throws Exception {
        change(() -> paused = true);
    }

    /** Finishes the open uploads, and begins no more. */
    void stopUploads() throws Exception {
        change(() -> {
            uploading = false;
            finishUploads(0);
        });
    }

    void avoid(List<Integer> partitions) throws Exception {
        change(() ->
                only = IntStream.range(0, producer.partitionsFor(topics.cases).size())
                        .boxed()
                        .filter(partition -> !partitions.contains(partition))
                        .toList());
    }

    void resume() throws Exception {
        change(() -> {
            paused = false;
            uploading = true;
            only = List.of();
        });
    }

    void burst(int count) throws Exception {
        change(() -> sendSome(count));
    }

    /**
     * Sends good records that are to be answered and then truncated. Their producer's sequence numbers go with them.
     */
    void sendToBeTruncated(List<Integer> partitions, int count) throws Exception {
        try (KafkaProducer<byte[], byte[]> own = topics.producer(PATIENT)) {
            change(() -> sendGood(
                    partitions,
                    count,
                    (record, document) ->
                            own.send(record, onLanding(place -> checker.landedToBeTruncated(document, place)))));
        }
    }

    /** Sends good records. */
    void sendTo(List<Integer> partitions, int count) throws Exception {
        change(() -> sendGood(partitions, count, (record, document) -> send(document, record)));
    }

    /** Returns once Kafka has all that was sent up to the change. */
    private void change(Runnable change) throws Exception {
        sender.submit(change).get();
        producer.flush();
        assertThat(failure).hasValue(null);
    }

    private void sendGood(List<Integer> partitions, int count, ObjIntConsumer<ProducerRecord<byte[], byte[]>> send) {
        for (int i = 0; i < count * partitions.size(); i++) {
            int document = ++documents;
            ProducerRecord<byte[], byte[]> record = topics.record("k" + i, Cases.gaining(gainOf(document)));
            send.accept(in(partitions.get(i % partitions.size()), record), document);
        }
    }

    private void sendSome(int count) {
        for (int i = 0; i < count && sent.get() < MOST_RECORDS; i++) {
            sendOne();
        }
    }

    private void sendOne() {
        int document = ++documents;
        String key = random.nextInt(4) == 0 ? null : "k" + random.nextInt(1000);
        int kind = random.nextInt(20);
        if (kind == 0) {
            checker.expectRejected(document);
            send(document, topics.record(key, "{\"floors\":"));
        } else if (kind == 1 && uploading) {
            sendPart(document, "1/2", "2 2 1\n1 1\n");
            openUploads.add(document);
            finishUploads(OPEN_UPLOADS);
        } else {
            send(document, topics.record(key, Cases.gaining(gainOf(document))));
        }
    }

    /** Some are left open, so that a fault finds parts in the job's state. */
    private void finishUploads(int leave) {
        while (openUploads.size() > leave) {
            int document = openUploads.removeFirst();
            sendPart(document, "2/2", "1 1 2 2 " + gainOf(document));
        }
    }

    private void sendPart(int document, String part, String value) {
        send(document, topics.record("upload" + document, value, "escape.upload=" + document, "escape.part=" + part));
    }

    private void send(int document, ProducerRecord<byte[], byte[]> record) {
        sent.incrementAndGet();
        boolean placed = only.isEmpty() || record.partition() != null;
        producer.send(
                placed ? record : in(only.get(document % only.size()), record),
                onLanding(place -> checker.landed(document, place)));
    }

    private static ProducerRecord<byte[], byte[]> in(int partition, ProducerRecord<byte[], byte[]> record) {
        return new ProducerRecord<>(record.topic(), partition, record.key(), record.value(), record.headers());
    }

    private Callback onLanding(Consumer<RecordMetadata> note) {
        return (place, refused) -> {
            if (refused == null) {
                note.accept(place);
            } else {
                failure.set(refused);
            }
        };
    }

    /** Stops sending, and checks that each document has its outcome once. Returns how many there are. */
    public int finishAndCheck() throws Exception {
        pause();
        stopUploads();
        topics.awaitGroupAt(sent.get());
        await().atMost(Topics.PATIENCE).until(() -> topics.openTransactions().isEmpty());
        checker.check(topics, documents);
        return documents;
    }

    @Override
    public void close() {
        sender.shutdownNow();
        producer.close(Duration.ZERO);
    }
}
