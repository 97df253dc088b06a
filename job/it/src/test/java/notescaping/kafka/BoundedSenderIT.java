package notescaping.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import notescaping.it.embedded.Topics;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundedSenderIT {
    /** The producer sends only when it is flushed. A record counts for 128 bytes, and each header likewise. */
    @ParameterizedTest
    @CsvSource({"5000, 60, 52", "0, 140000, 131073"})
    void itWaitsForKafkaOnlyWhileUnacknowledgedRecordsTakeTooMuchHeap(int headersEach, int records, int flushed) {
        List<Header> headers = Collections.nCopies(headersEach, new RecordHeader("", null));
        BoundedSender sender = new BoundedSender();
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        try (Topics topics = Topics.named();
                KafkaProducer<byte[], byte[]> producer = topics.create(1, 4_000_000, topics.cases)
                        .producer(
                                Map.of("linger.ms", 80_000, "batch.size", 4_000_000, "max.request.size", 4_000_000))) {
            for (int i = 0; i < records; i++) {
                sent.add(sender.send(
                        producer,
                        new ProducerRecord<byte[], byte[]>(topics.cases, 0, null, null, headers),
                        (at, failure) -> {}));
            }

            assertThat(sent).filteredOn(Future::isDone).hasSize(flushed);
        }
    }
}
