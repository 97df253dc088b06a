package notescaping.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.record.Origin;
import notescaping.record.Part;
import notescaping.record.RecordLimit;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes to the cases topic. */
final class Publisher implements AutoCloseable {
    private final KafkaSettings kafka;
    private final RecordLimit limit;
    private final Producer<byte[], byte[]> producer;

    Publisher(KafkaSettings settings, Cluster cluster) {

        this.limit = cluster.settings(settings.casesTopic()).limit();
        this.kafka = settings.withBatchesUpTo(limit.bytes());
        try {
            this.producer = new KafkaProducer<>(kafka.producer(), new ByteArraySerializer(), new ByteArraySerializer());
        } catch (KafkaException e) {
            throw kafka.diagnosis().explain(e);
        }
    }

    /** Sends a document as one record, or as an upload if it must. Sends nothing if even that would not fit. */
    List<Future<RecordMetadata>> send(String id, byte[] document) {
        byte[] key = id.getBytes(UTF_8);
        if (document.length <= limit.roomForValue(key, List.of())) {
            return List.of(send(null, key, document, List.of()));
        }
        String token = UUID.randomUUID().toString();
        int size = limit.roomForValue(key, new Part.Numbered(token, Part.MOST_PARTS, Part.MOST_PARTS).headers());
        if ((long) size * Part.MOST_PARTS < Math.max(1, document.length)) {
            return List.of();
        }
        int total = (document.length + size - 1) / size;
        return IntStream.range(0, total)
                .mapToObj(i -> send(
                        null,
                        key,
                        Arrays.copyOfRange(document, i * size, Math.min(document.length, (i + 1) * size)),
                        new Part.Numbered(token, i + 1, total).headers()))
                .toList();
    }

    Outcome.Rejected tooManyParts() {
        return new Outcome.Rejected(
                ErrorCode.TOO_LARGE,
                "the case needs more than " + Part.MOST_PARTS + " parts, as " + kafka.casesTopic() + " takes only "
                        + limit.bytes() + " bytes a record; raise its max.message.bytes");
    }

    Future<RecordMetadata> send(
            @Nullable Integer partition, byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {
        Future<RecordMetadata> sent =
                producer.send(new ProducerRecord<>(kafka.casesTopic(), partition, key, value, headers));
        if (sent.isDone()) {
            landed(sent); // A send that fails at once would fail, as slowly, for every record after it.
        }
        return sent;
    }

    boolean fits(byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {
        return RecordLimit.length(value) <= limit.roomForValue(key, headers);
    }

    /** Waits until Kafka has the record, and says where. */
    Origin landed(Future<RecordMetadata> sent) {
        RecordMetadata at = kafka.diagnosis().await(sent);
        return new Origin(at.topic(), at.partition(), at.offset());
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
