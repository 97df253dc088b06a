package notescaping.it.rig.records;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import notescaping.it.embedded.Topics;
import notescaping.testing.Cases;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** Records that are next to nothing on disk, and together take gigabytes of heap. Each kind is bulky in another place. */
public enum BulkyRecords {
    MANY_HEADERS(4000, "k", Cases.gaining(1), headers(5000, "h", 1), "-1"),
    /** Kafka's consumer calls no deserializer for these. */
    ONLY_HEADERS(4000, null, null, headers(5000, "h", 1), "EMPTY"),
    MILLIONS_OF_HEADERS(1, "k", Cases.gaining(1), headers(20_000_000, "", 0), "TOO_LARGE"),
    LONG_HEADER(2000, "k", Cases.gaining(1), headers(1, "h", 900_000), "TOO_LARGE"),
    LONG_KEY(1000, "k".repeat(900_000), Cases.gaining(1), List.of(), "TOO_LARGE"),
    LONG_VALUE(2000, "k", Cases.gaining(1) + " ".repeat(900_000), List.of(), "-1");

    private final int count;
    private final String key;
    private final String value;

    @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
    private final List<Header> headers;

    private final String outcome;

    BulkyRecords(int count, String key, String value, List<Header> headers, String outcome) {
        this.count = count;
        this.key = key;
        this.value = value;
        this.headers = headers;
        this.outcome = outcome;
    }

    private static List<Header> headers(int count, String name, int valueLength) {
        return Collections.nCopies(count, new RecordHeader(name, new byte[valueLength]));
    }

    /** Sends them in one transaction, so that one fetch meets them all. Returns the outcomes due to them. */
    public List<String> send(Topics topics) throws Exception {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        try (KafkaProducer<byte[], byte[]> zipped =
                topics.producer(Map.of("compression.type", "zstd", "transactional.id", "zipped"))) {
            zipped.initTransactions();
            zipped.beginTransaction();
            for (int i = 0; i < count; i++) {
                sent.add(zipped.send(
                        new ProducerRecord<>(topics.cases, 0, Topics.bytes(key), Topics.bytes(value), headers)));
            }
            zipped.commitTransaction();
        }
        List<String> due = new ArrayList<>();
        for (Future<RecordMetadata> each : sent) {
            due.add(Topics.place(each.get()) + " " + outcome);
        }
        return due;
    }
}
