package notescaping.it.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import notescaping.testing.Cases;
import notescaping.testing.Topics;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Good records, bad ones and uploads, sent from a thread of their own at a steady rate. It checks their outcomes with
 * Kafka's plain clients, and shares no code with the product.
 */
public final class Traffic implements AutoCloseable {
    private static final int MOST_RECORDS = 30_000_000;
    private static final int OPEN_UPLOADS = 20;

    private final Topics topics;
    private final Random random;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Deque<Integer> openUploads = new ArrayDeque<>();
    private final AtomicInteger sent = new AtomicInteger();
    private final AtomicReference<Exception> failure = new AtomicReference<>();
    private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();

    /** Documents are numbered from 1. For each partition, which of them stands at each offset. */
    private final Map<Integer, int[]> documentAt = new ConcurrentHashMap<>();

    private final BitSet bad = new BitSet();
    private int documents;

    public Traffic(Topics topics, long seed, int perSecond) {
        this.topics = topics;
        this.random = new Random(seed);
        this.producer = topics.producer(Map.of(
                "delivery.timeout.ms",
                600_000,
                "max.block.ms",
                600_000,
                "metadata.max.age.ms",
                1000,
                "retry.backoff.ms",
                100));
        sender.scheduleAtFixedRate(
                () -> IntStream.range(0, perSecond / 10).forEach(i -> sendOne()), 0, 100, TimeUnit.MILLISECONDS);
    }

    public int sent() {
        return sent.get();
    }

    private static int gainOf(int document) {
        return 1 + document % 1_000_000;
    }

    private void sendOne() {
        if (sent.get() >= MOST_RECORDS) {
            return;
        }
        int document = ++documents;
        String key = random.nextInt(4) == 0 ? null : "k" + random.nextInt(1000);
        int kind = random.nextInt(20);
        if (kind == 0) {
            bad.set(document);
            send(document, topics.record(key, "{\"floors\":"));
        } else if (kind == 1) {
            send(
                    document,
                    topics.record("upload" + document, "2 2 1\n1 1\n", "escape.upload=" + document, "escape.part=1/2"));
            openUploads.add(document);
            finishUploads(OPEN_UPLOADS);
        } else {
            send(document, topics.record(key, Cases.gaining(gainOf(document))));
        }
    }

    /** Some are always left open, so that every fault finds parts in the job's state. */
    private void finishUploads(int leave) {
        while (openUploads.size() > leave) {
            int document = openUploads.removeFirst();
            send(
                    document,
                    topics.record(
                            "upload" + document,
                            "1 1 2 2 " + gainOf(document),
                            "escape.upload=" + document,
                            "escape.part=2/2"));
        }
    }

    private void send(int document, ProducerRecord<byte[], byte[]> record) {
        sent.incrementAndGet();
        producer.send(record, (landed, refused) -> {
            if (refused != null) {
                failure.set(refused);
                return;
            }
            int offset = (int) landed.offset();
            int[] known = documentAt.getOrDefault(landed.partition(), new int[0]);
            int[] grown = offset < known.length ? known : Arrays.copyOf(known, 2 * offset + 1);
            grown[offset] = document;
            documentAt.put(landed.partition(), grown);
        });
    }

    /** Stops sending, and checks that a read-committed consumer finds each document's outcome once. Returns how many. */
    public int finishAndCheck() throws Exception {
        sender.shutdown();
        assertThat(sender.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
        finishUploads(0);
        producer.flush();
        assertThat(failure).hasValue(null);
        topics.awaitGroupAt(sent.get());
        await().atMost(Topics.PATIENCE).until(() -> topics.openTransactions().isEmpty());
        BitSet seen = new BitSet();
        List<String> faults = new ArrayList<>();
        topics.forEachOutcome(outcome -> {
            String[] fields = outcome.split("[@ ]");
            int document = documentAt.get(Integer.parseInt(fields[0]))[Integer.parseInt(fields[1])];
            boolean right = document > 0 && fields[2].equals(bad.get(document) ? "SYNTAX" : "-" + gainOf(document));
            if ((!right || seen.get(document)) && faults.size() < 10) {
                faults.add((right ? "repeated: " : "wrong: ") + outcome);
            }
            seen.set(document);
        });
        assertThat(faults).isEmpty();
        assertThat(seen.cardinality())
                .as("documents with an outcome; the first without is %d", seen.nextClearBit(1))
                .isEqualTo(documents);
        return documents;
    }

    @Override
    public void close() {
        sender.shutdownNow();
        producer.close(Duration.ZERO);
    }
}
