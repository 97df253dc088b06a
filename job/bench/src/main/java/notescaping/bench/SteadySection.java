package notescaping.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import notescaping.local.DataFolder;
import notescaping.local.LocalJob;
import notescaping.options.JobSettings;
import notescaping.record.Part;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Whether the heap stays flat through a long run of small cases, full-size ones, uploads and bad records. */
final class SteadySection {
    private static final int MINUTES = 5;
    private static final int BURST = 20_000;
    private static final int BURSTS_A_MINUTE = 150;

    private SteadySection() {}

    static void run(DataFolder folder) throws Exception {
        CaseFeed small = CaseFeed.small();
        CaseFeed large = CaseFeed.fullSize();
        Table.start("Minute", "Records so far", "Live heap, with the broker's", "÷ the first minute's");
        try (BenchCluster bench = new BenchCluster(folder)) {
            JobSettings settings = bench.settings("steady");
            LocalJob running = bench.start(settings);
            try (KafkaProducer<byte[], byte[]> producer =
                            BenchCluster.producer(settings.kafka().producer());
                    KafkaConsumer<byte[], byte[]> consumer = BenchCluster.consumer(
                            settings.kafka(), settings.kafka().resultsTopic())) {
                double first = 0;
                for (int minute = 1; minute <= MINUTES; minute++) {
                    runAMinute(producer, consumer, small, large);
                    running.throwIfFailed();
                    System.gc();
                    double heap = (Runtime.getRuntime().totalMemory()
                                    - Runtime.getRuntime().freeMemory())
                            / (double) (1 << 20);
                    first = minute == 1 ? heap : first;
                    Table.row(
                            "" + minute,
                            Table.number((double) minute * BURSTS_A_MINUTE * (BURST + 4), ""),
                            Table.number(heap, " MiB"),
                            Table.number(heap / first, "×"));
                }
            }
            running.stop();
        }
    }

    private static void runAMinute(
            KafkaProducer<byte[], byte[]> producer,
            KafkaConsumer<byte[], byte[]> consumer,
            CaseFeed small,
            CaseFeed large) {
        long start = System.nanoTime();
        long awaited = 0;
        for (int burst = 1; burst <= BURSTS_A_MINUTE; burst++) {
            IntStream.range(0, BURST).forEach(number -> BenchCluster.send(producer, small.record("steady", number)));
            BenchCluster.send(producer, new ProducerRecord<>("steady", new byte[] {'{'}));
            sendInTwoParts(producer, large.record("steady", BURST + burst));
            BenchCluster.send(producer, large.record("steady", BURST + burst));
            awaited += BURST + 2;
            long due = start + burst * (TimeUnit.MINUTES.toNanos(1) / BURSTS_A_MINUTE);
            long lastOutput = System.nanoTime();
            while (System.nanoTime() < due || (burst == BURSTS_A_MINUTE && awaited > 0)) {
                for (ConsumerRecord<byte[], byte[]> output : consumer.poll(Duration.ofMillis(20))) {
                    (Integer.parseInt(new String(output.key(), UTF_8)) < BURST ? small : large).check(output, true);
                    awaited--;
                    lastOutput = System.nanoTime();
                }
                // Measure from the last output, not from the burst, so that a slow machine is not taken for lost
                // records.
                if (System.nanoTime() - lastOutput > TimeUnit.MINUTES.toNanos(1)) {
                    throw new IllegalStateException("No output for a minute, with " + awaited + " to come");
                }
            }
        }
    }

    private static void sendInTwoParts(KafkaProducer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> whole) {
        String token = UUID.randomUUID().toString();
        int length = whole.value().length;
        for (int part = 1; part <= 2; part++) {
            byte[] half = Arrays.copyOfRange(whole.value(), (part - 1) * length / 2, part * length / 2);
            BenchCluster.send(
                    producer,
                    new ProducerRecord<>(
                            whole.topic(), null, whole.key(), half, new Part.Numbered(token, part, 2).headers()));
        }
    }
}
