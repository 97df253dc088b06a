package notescaping.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import notescaping.record.Origin;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A record of the results topic. */
public record StoredResult(String id, int index, int count, String answer, Origin source, byte[] value) {
    /** Nothing, if the record is no result. */
    public static Optional<StoredResult> of(ConsumerRecord<byte[], byte[]> record) {
        byte[] value = record.value();
        StoredResult result = value == null ? null : ResultScanner.scan(value);
        return Optional.ofNullable(result != null || value == null ? result : parse(value))
                .filter(found -> found.index >= 1 && found.index <= found.count && found.count <= Limits.CASES);
    }

    static @Nullable StoredResult parse(byte[] value) {
        JsonNode result = Json.parse(value);
        JsonNode source = result.path("source");
        if (!result.path("answer").isTextual() || !source.isObject()) {
            return null;
        }
        return new StoredResult(
                result.path("id").asText(),
                result.path("index").asInt(),
                result.path("count").asInt(),
                result.path("answer").asText(),
                new Origin(
                        source.path("topic").asText(),
                        source.path("partition").asInt(),
                        source.path("offset").asLong()),
                value);
    }

    public String json() {
        return new String(value, UTF_8);
    }
}
