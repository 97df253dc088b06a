package notescaping.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import notescaping.generate.DocumentFormat;
import notescaping.generate.Shape;
import notescaping.kafka.KafkaSettings;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Input records for a benchmark. Record n has the key n, by which its output is checked. */
record CaseFeed(List<Workload> cases) {

    /** The size of the contest's sample cases. */
    static CaseFeed small() throws IOException {
        return json(5, 1000);
    }

    /** Small cases, so many that no batch of results repeats one, which would flatter a compression. */
    static CaseFeed distinct() throws IOException {
        return json(5, 20_000);
    }

    /** This many different cases, each with this many floors, rooms and ladders. */
    static CaseFeed json(int size, int different) throws IOException {
        List<Workload> cases = new ArrayList<>();
        for (int seed = 0; seed < different; seed++) {
            cases.add(Workload.of(Shape.MANY_FLOORS, DocumentFormat.JSON, size, 1, seed));
        }
        return new CaseFeed(cases);
    }

    CaseFeed in(CaseForm form) throws IOException {
        List<Workload> rewritten = new ArrayList<>();
        for (Workload each : cases) {
            rewritten.add(form.of(each));
        }
        return new CaseFeed(rewritten);
    }

    static CaseFeed fullSize() throws IOException {
        List<Workload> cases = new ArrayList<>();
        for (Shape shape : EnumSet.complementOf(EnumSet.of(Shape.TINY))) {
            cases.add(Workload.of(shape, DocumentFormat.TEXT, Limits.DEFAULT_MAX_SIZE));
        }
        return new CaseFeed(cases);
    }

    ProducerRecord<byte[], byte[]> record(String topic, int number) {
        return new ProducerRecord<>(
                topic,
                Integer.toString(number).getBytes(UTF_8),
                cases.get(number % cases.size()).document());
    }

    void publish(KafkaSettings kafka, int count) {
        try (KafkaProducer<byte[], byte[]> producer = BenchCluster.producer(kafka.producer())) {
            IntStream.range(0, count)
                    .forEach(number -> BenchCluster.send(producer, record(kafka.casesTopic(), number)));
        }
    }

    /** Requires one committed output, and the right one, for each of the first records. */
    void checkResults(KafkaSettings kafka, int count) {
        BitSet seen = new BitSet(count);
        try (KafkaConsumer<byte[], byte[]> consumer = BenchCluster.consumer(kafka, kafka.resultsTopic())) {
            int read = 0;
            Instant deadline = Instant.now().plusSeconds(120);
            while (read < count && Instant.now().isBefore(deadline)) {
                for (ConsumerRecord<byte[], byte[]> output : consumer.poll(Duration.ofMillis(100))) {
                    seen.set(check(output, true));
                    read++;
                }
            }
            if (read != count || seen.cardinality() != count) {
                throw new IllegalStateException(
                        read + " outputs for " + seen.cardinality() + " of " + count + " records");
            }
        }
    }

    /** Returns the record's number, having checked that the output is its answer, or else its copy. */
    int check(ConsumerRecord<byte[], byte[]> output, boolean solved) {
        int number = Integer.parseInt(new String(output.key(), UTF_8));
        Workload workload = cases.get(number % cases.size());
        boolean right = solved
                ? new String(output.value(), UTF_8)
                        .contains("\"answer\":\"" + workload.answers().get(0) + "\"")
                : Arrays.equals(output.value(), workload.document());
        if (!right) {
            throw new IllegalStateException("Wrong output for record " + number);
        }
        return number;
    }
}
