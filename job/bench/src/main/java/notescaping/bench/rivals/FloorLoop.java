package notescaping.bench.rivals;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import notescaping.kafka.KafkaSettings;
import notescaping.solver.Outcome;
import notescaping.solver.Solution;
import notescaping.solver.Solver;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The limit: the job's own solver between Kafka's clients, in transactions, with no engine, shuffle or dead letters. */
final class FloorLoop {
    private static final long COMMIT_MILLIS = 1000;

    private FloorLoop() {}

    static void start(KafkaSettings kafka, int workers) {
        IntStream.range(0, workers).forEach(worker -> new Thread(() -> work(kafka, worker, workers)).start());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    private static void work(KafkaSettings kafka, int worker, int workers) {
        Map<String, Object> reading = Map.of(
                "bootstrap.servers",
                kafka.bootstrapServers(),
                "isolation.level",
                "read_committed",
                "max.poll.records",
                5000);
        Map<String, Object> writing = Map.of(
                "bootstrap.servers",
                kafka.bootstrapServers(),
                "transactional.id",
                kafka.groupId() + worker,
                "batch.size",
                262_144,
                "linger.ms",
                20);
        try (var in = new KafkaConsumer<>(reading, new ByteArrayDeserializer(), new ByteArrayDeserializer());
                var out = new KafkaProducer<>(writing, new ByteArraySerializer(), new ByteArraySerializer())) {
            in.assign(in.partitionsFor(kafka.casesTopic()).stream()
                    .filter(each -> each.partition() % workers == worker)
                    .map(each -> new TopicPartition(each.topic(), each.partition()))
                    .toList());
            in.seekToBeginning(in.assignment());
            out.initTransactions();
            for (Solver solver = new Solver(); ; out.commitTransaction()) {
                out.beginTransaction();
                for (long end = System.currentTimeMillis() + COMMIT_MILLIS; System.currentTimeMillis() < end; ) {
                    for (ConsumerRecord<byte[], byte[]> record : in.poll(Duration.ofMillis(100))) {
                        out.send(new ProducerRecord<>(kafka.resultsTopic(), record.key(), answer(solver, record)));
                    }
                }
            }
        }
    }

    private static byte[] answer(Solver solver, ConsumerRecord<byte[], byte[]> record) {
        Solution solution =
                ((Outcome.Solved) solver.solve(record.value())).answers().get(0).solution();
        String found = solution instanceof Solution.Escaped escaped
                ? "ESCAPED\",\"answer\":\"" + escaped.healthLost() + "\",\"healthLost\":" + escaped.healthLost()
                        + ",\"route\":" + escaped.route()
                : "NO_ESCAPE\",\"answer\":\"NO ESCAPE\",\"highestFloor\":"
                        + ((Solution.NoEscape) solution).highestFloor();
        return ("{\"id\":\"" + new String(record.key(), UTF_8) + "\",\"index\":1,\"count\":1,\"status\":\"" + found
                        + ",\"source\":{\"topic\":\"" + record.topic() + "\",\"partition\":" + record.partition()
                        + ",\"offset\":" + record.offset() + "}}")
                .getBytes(UTF_8);
    }
}
