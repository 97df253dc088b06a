package notescaping.it.production;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import notescaping.it.embedded.Topics;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Measures how long a consumer of committed results sees none. */
final class PauseMeter implements AutoCloseable {
    /** A healthy job commits each second. */
    private static final long PAUSE_MILLIS = 3000;

    private final AtomicLong paused = new AtomicLong();
    private final AtomicLong longest = new AtomicLong();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    private final KafkaConsumer<byte[], byte[]> consumer;
    private volatile long last = System.currentTimeMillis();
    private volatile long newestCase;

    PauseMeter(Topics topics) {
        consumer = topics.consumer(Map.of(
                "isolation.level", "read_committed", "auto.offset.reset", "earliest", "max.poll.records", 100_000));
        consumer.assign(consumer.partitionsFor(topics.results).stream()
                .map(each -> new TopicPartition(each.topic(), each.partition()))
                .toList());
        var unused = thread.scheduleWithFixedDelay(this::poll, 0, 50, TimeUnit.MILLISECONDS);
    }

    private void poll() {
        for (ConsumerRecord<byte[], byte[]> result : consumer.poll(Duration.ofMillis(100))) {
            long now = System.currentTimeMillis();
            longest.accumulateAndGet(now - last, Math::max);
            paused.addAndGet(now - last > PAUSE_MILLIS ? now - last : 0);
            last = now;
            newestCase = Math.max(newestCase, result.timestamp());
        }
    }

    /** Waits for a result that was written well after this call, and returns the sum of the pauses since the last call, or else the longest gap. */
    Duration awaitResults() {
        long due = System.currentTimeMillis() + 5000;
        await("new results").atMost(Duration.ofMinutes(5)).until(() -> newestCase > due);
        return Duration.ofMillis(Math.max(paused.getAndSet(0), longest.getAndSet(0)));
    }

    @Override
    public void close() {
        thread.execute(consumer::close);
        thread.shutdown();
    }
}
