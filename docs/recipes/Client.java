import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Publishes one case and prints its outcome, with nothing but Kafka's own client. */
class Client {
    public static void main(String[] args) throws Exception {
        String key = UUID.randomUUID().toString();
        String building = """
                {"floors":5,"rooms":3,"floorCosts":[5,17,8,1,4],"ladders":[[1,3,3,3,4],[3,1,5,2,5],[3,2,5,1,6]]}""";

        Map<String, Object> writing = Map.of("bootstrap.servers", "localhost:9092");
        try (var producer = new KafkaProducer<>(writing, new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>("escape-cases", key, building)).get();
        }

        Map<String, Object> reading = Map.of(
                "bootstrap.servers", "localhost:9092",
                "group.id", key,
                "auto.offset.reset", "earliest",
                "isolation.level", "read_committed"); // Java's default would also show aborted results.
        try (var consumer = new KafkaConsumer<>(reading, new StringDeserializer(), new StringDeserializer())) {
            consumer.subscribe(List.of("escape-results", "escape-dead-letters"));
            while (true) {
                for (ConsumerRecord<String, String> outcome : consumer.poll(Duration.ofSeconds(1))) {
                    if (key.equals(outcome.key())) {
                        System.out.println(outcome.topic() + ": " + outcome.value());
                        return;
                    }
                }
            }
        }
    }
}
