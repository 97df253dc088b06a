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
    private static final int ROUNDS = 3;
    private static final Duration CHECKPOINT = Duration.ofSeconds(1);

    private final CaseFeed feed = CaseFeed.small();
    private final Samples medians = new Samples();
    private final Samples tails = new Samples();

    private LatencySection() throws IOException {}

    static void run(DataFolder folder) throws Exception {
        LatencySection loop = new LatencySection();
        LatencySection committingLoop = new LatencySection();
        LatencySection atLeastOnce = new LatencySection();
        LatencySection exactlyOnce = new LatencySection();
        try (BenchCluster bench = new BenchCluster(folder)) {
            for (int round = 0; round < ROUNDS; round++) {
                loop.measureCopyLoop(bench.settings("loop" + round).kafka(), false);
                committingLoop.measureCopyLoop(
                        bench.settings("committing" + round).kafka(), true);
                atLeastOnce.measureJob(bench, bench.settings("least" + round, "--delivery", "at-least-once"));
                exactlyOnce.measureJob(bench, bench.settings("exactly" + round));
            }
        }
        Table.start("Latency", "Job", "Copy loop", "Ratio");
        atLeastOnce.print("at-least-once", loop);
        exactlyOnce.print("exactly-once", committingLoop);
    }

    private void print(String name, LatencySection loop) {
        row(name + ", median", medians.median(), loop.medians.median());
        row(name + ", p99", tails.median(), loop.tails.median());
    }

    private static void row(String name, double job, double baseline) {
        Table.row(name, Table.number(job, " ms"), Table.number(baseline, " ms"), Table.ratio(job, baseline));
    }

    private void measureJob(BenchCluster bench, JobSettings settings) throws Exception {
        LocalJob running = bench.start(settings);
        running.awaitRunning();
        measure(settings.kafka(), true);
        running.stop();
    }

    /**
     * A consumer that hands each record to a producer with Kafka's stock settings, or to one that commits as often as
     * the job.
     */
    private void measureCopyLoop(KafkaSettings kafka, boolean transactions) {
        AtomicBoolean stop = new AtomicBoolean();
        CompletableFuture<Void> loop = inThread(() -> {
            Properties stock = new Properties();
            stock.setProperty(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, kafka.bootstrapServers());
            if (transactions) {
                stock.setProperty(ProducerConfig.TRANSACTIONAL_ID_CONFIG, kafka.groupId());
            }
            try (KafkaConsumer<byte[], byte[]> in = BenchCluster.consumer(kafka, kafka.casesTopic());
                    KafkaProducer<byte[], byte[]> out = BenchCluster.producer(stock)) {
                if (transactions) {
                    out.initTransactions();
                }
                for (Instant due = Instant.now().plus(CHECKPOINT); !stop.get(); due = due.plus(CHECKPOINT)) {
                    if (transactions) {
                        out.beginTransaction();
                    }
                    while (Instant.now().isBefore(due)) {
                        in.poll(Duration.ofMillis(5))
                                .forEach(record -> BenchCluster.send(
                                        out, new ProducerRecord<>(kafka.resultsTopic(), record.key(), record.value())));
                    }
                    if (transactions) {
                        out.commitTransaction();
                    }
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
        try (KafkaConsumer<byte[], byte[]> consumer = BenchCluster.consumer(kafka, kafka.resultsTopic())) {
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

    /** The sender does not linger, which would add the same few milliseconds to every variant and hide the gap. */
    private void send(KafkaSettings kafka, AtomicLongArray sentAt) {
        try (KafkaProducer<byte[], byte[]> producer = BenchCluster.producer(
                kafka.withDefault(ProducerConfig.LINGER_MS_CONFIG, 0).producer())) {
            long start = System.nanoTime();
            for (int number = 0; number < sentAt.length(); number++) {
                LockSupport.parkNanos(start + number * (1_000_000_000L / PER_SECOND) - System.nanoTime());
                sentAt.set(number, System.nanoTime());
                BenchCluster.send(producer, feed.record(kafka.casesTopic(), number));
            }
        }
    }

    private static CompletableFuture<Void> inThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }
}
