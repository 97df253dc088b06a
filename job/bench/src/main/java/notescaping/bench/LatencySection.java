package notescaping.bench;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import notescaping.kafka.KafkaSettings;
import notescaping.local.DataFolder;
import notescaping.local.LocalJob;
import notescaping.options.JobSettings;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** From handing a small case to a producer until a read-committed consumer has its result, at 200 cases a second. */
final class LatencySection {
    private static final int PER_SECOND = 200;
    private static final int WARM_UP = 2 * PER_SECOND;
    private static final int MEASURED = 10 * PER_SECOND;
    private static final int ROUNDS = 5;
    private static final double CHECKPOINT_MILLIS = 1000;

    private final Feed feed = Feed.small();
    private final Samples medians = new Samples();
    private final Samples tails = new Samples();

    private LatencySection() throws IOException {}

    static void run(DataFolder folder) throws Exception {
        LatencySection loop = new LatencySection();
        LatencySection atLeastOnce = new LatencySection();
        LatencySection exactlyOnce = new LatencySection();
        try (Rig rig = new Rig(folder)) {
            for (int round = 0; round < ROUNDS; round++) {
                loop.measureCopyLoop(rig.settings("loop" + round).kafka());
                atLeastOnce.measureJob(rig, rig.settings("least" + round, "--delivery", "at-least-once"));
                exactlyOnce.measureJob(rig, rig.settings("exactly" + round));
            }
        }
        Table.start("Latency", "Job", "Baseline", "Ratio");
        row(
                "at-least-once, median; at most 1.5× the copy loop",
                atLeastOnce.medians.median(),
                loop.medians.median(),
                1.5);
        row("at-least-once, p99; at most 1.5× the copy loop", atLeastOnce.tails.median(), loop.tails.median(), 1.5);
        row(
                "exactly-once, p99; at most the checkpoint interval + 100 ms",
                exactlyOnce.tails.median(),
                CHECKPOINT_MILLIS + 100,
                1);
    }

    private static void row(String name, double job, double baseline, double target) {
        Table.row(name, Table.number(job, " ms"), Table.number(baseline, " ms"), Table.atMost(job / baseline, target));
    }

    private void measureJob(Rig rig, JobSettings settings) throws Exception {
        LocalJob running = rig.start(Rig.Contender.JOB, settings, 2);
        running.awaitRunning();
        measure(settings.kafka(), true);
        running.stop();
    }

    /** A consumer that hands each record to a producer with Kafka's stock settings. */
    private void measureCopyLoop(KafkaSettings kafka) {
        AtomicBoolean stop = new AtomicBoolean();
        CompletableFuture<Void> loop = inThread(() -> {
            Properties stock = new Properties();
            stock.setProperty(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, kafka.bootstrapServers());
            try (KafkaConsumer<byte[], byte[]> in = Rig.consumer(kafka, kafka.casesTopic());
                    KafkaProducer<byte[], byte[]> out = Rig.producer(stock)) {
                while (!stop.get()) {
                    in.poll(Duration.ofMillis(100))
                            .forEach(record -> Rig.send(
                                    out, new ProducerRecord<>(kafka.resultsTopic(), record.key(), record.value())));
                }
            }
        });
        measure(kafka, false);
        stop.set(true);
        loop.join();
    }

    private void measure(KafkaSettings kafka, boolean solved) {
        AtomicLongArray sentAt = new AtomicLongArray(WARM_UP + MEASURED);
        Samples millis = new Samples();
        try (KafkaConsumer<byte[], byte[]> consumer = Rig.consumer(kafka, kafka.resultsTopic())) {
            CompletableFuture<Void> sending = inThread(() -> send(kafka, sentAt));
            Instant deadline = Instant.now().plusSeconds(60);
            for (int read = 0; read < sentAt.length(); ) {
                for (ConsumerRecord<byte[], byte[]> output : consumer.poll(Duration.ofMillis(100))) {
                    long now = System.nanoTime();
                    int number = feed.check(output, solved);
                    read++;
                    if (number >= WARM_UP) {
                        millis.add((now - sentAt.get(number)) / 1e6);
                    }
                }
                if (Instant.now().isAfter(deadline)) {
                    throw new IllegalStateException("Outputs are missing");
                }
            }
            sending.join();
        }
        medians.add(millis.median());
        tails.add(millis.quantile(0.99));
    }

    /** The sender does not linger, which would add the same few milliseconds to every contender and hide the gap. */
    private void send(KafkaSettings kafka, AtomicLongArray sentAt) {
        try (KafkaProducer<byte[], byte[]> producer = Rig.producer(
                kafka.withDefault(ProducerConfig.LINGER_MS_CONFIG, 0).producer())) {
            long start = System.nanoTime();
            for (int number = 0; number < sentAt.length(); number++) {
                LockSupport.parkNanos(start + number * (1_000_000_000L / PER_SECOND) - System.nanoTime());
                sentAt.set(number, System.nanoTime());
                Rig.send(producer, feed.record(kafka.casesTopic(), number));
            }
        }
    }

    private static CompletableFuture<Void> inThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }
}
