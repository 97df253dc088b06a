package notescaping.it.rig.records;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import notescaping.it.embedded.Topics;
import notescaping.testing.Cases;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Records of 64 MiB, the most that a document may be. */
public final class LargestRecords {
    /** What a topic must allow for one. */
    public static final int TOPIC_LIMIT = 65 << 20;

    private LargestRecords() {}

    /** Sends this document, padded with spaces, to the first two partitions at once. Returns where they landed. */
    public static List<String> send(Topics topics, String document) throws Exception {
        byte[] value = Arrays.copyOf(Topics.bytes(document), 64 << 20);
        Arrays.fill(value, document.length(), value.length, (byte) ' ');
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        try (KafkaProducer<byte[], byte[]> producer = topics.producer(Map.of())) {
            for (int partition = 0; partition < 2; partition++) {
                sent.add(producer.send(new ProducerRecord<>(topics.cases, partition, null, value)));
            }
        }
        return List.of(Topics.place(sent.get(0).get()), Topics.place(sent.get(1).get()));
    }

    /** Returns the outcomes due to them. */
    public static List<String> sendValid(Topics topics) throws Exception {
        return send(topics, Cases.gaining(7)).stream()
                .map(place -> place + " -7")
                .toList();
    }
}
