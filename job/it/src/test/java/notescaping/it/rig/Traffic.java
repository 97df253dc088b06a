package notescaping.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import notescaping.testing.Cases;
import notescaping.testing.Topics;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Good records, bad ones and uploads, sent from a thread of their own at a steady rate, with the outcome due to each. */
public final class Traffic implements AutoCloseable {
    private static final int MOST_RECORDS = 5_000_000;
    private static final int OPEN_UPLOADS = 20;

    private final Topics topics;
    private final Random random;
    private final Queue<Map.Entry<Future<RecordMetadata>, String>> due = new ConcurrentLinkedQueue<>();
    private final Deque<Integer> openUploads = new ArrayDeque<>();
    private final AtomicInteger sent = new AtomicInteger();
    private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();

    public Traffic(Topics topics, long seed, int perSecond) {
        this.topics = topics;
        this.random = new Random(seed);
        sender.scheduleWithFixedDelay(
                () -> IntStream.range(0, perSecond / 10).forEach(i -> sendOne()), 0, 100, TimeUnit.MILLISECONDS);
    }

    public int sent() {
        return sent.get();
    }

    private void sendOne() {
        int number = sent.get();
        if (number >= MOST_RECORDS) {
            return;
        }
        int gain = 1 + number % 1_000_000;
        String key = random.nextInt(4) == 0 ? null : "k" + random.nextInt(1000);
        int kind = random.nextInt(20);
        if (kind == 0) {
            send(topics.record(key, "{\"floors\":"), "SYNTAX");
        } else if (kind == 1) {
            send(topics.record("upload" + gain, "2 2 1\n1 1\n", "escape.upload=" + gain, "escape.part=1/2"), null);
            openUploads.add(gain);
            finishUploads(OPEN_UPLOADS);
        } else {
            send(topics.record(key, Cases.gaining(gain)), "-" + gain);
        }
    }

    /** Some are always left open, so that every fault finds parts in the job's state. */
    private void finishUploads(int leave) {
        while (openUploads.size() > leave) {
            int gain = openUploads.removeFirst();
            send(
                    topics.record("upload" + gain, "1 1 2 2 " + gain, "escape.upload=" + gain, "escape.part=2/2"),
                    "-" + gain);
        }
    }

    private void send(ProducerRecord<byte[], byte[]> record, String outcome) {
        Future<RecordMetadata> landed = topics.sendLater(record);
        sent.incrementAndGet();
        if (outcome != null) {
            due.add(Map.entry(landed, outcome));
        }
    }

    /** Stops sending, and checks that a read-committed consumer finds exactly the outcomes that are due. */
    public int finishAndCheck() throws Exception {
        sender.shutdown();
        assertThat(sender.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
        finishUploads(0);
        Set<String> expected = new HashSet<>();
        for (Map.Entry<Future<RecordMetadata>, String> record : due) {
            expected.add(Topics.place(record.getKey().get()) + " " + record.getValue());
        }
        topics.awaitGroupAt(sent.get());
        List<String> found = topics.awaitOutcomes(expected.size());

        assertThat(found.stream()
                        .filter(outcome -> !expected.remove(outcome))
                        .limit(10)
                        .toList())
                .as("wrong or repeated")
                .isEmpty();
        assertThat(expected.stream().limit(10).toList()).as("missing").isEmpty();
        return found.size();
    }

    @Override
    public void close() {
        sender.shutdownNow();
    }
}
