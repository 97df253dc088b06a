package notescaping.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import notescaping.record.Origin;
import notescaping.terminal.Json;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A record of the results topic. */
public record StoredResult(String id, int index, int count, String answer, Origin source, String json) {

    /** Nothing, if the record is no result. */
    public static Optional<StoredResult> of(ConsumerRecord<byte[], byte[]> record) {
        JsonNode result = Json.parse(record.value());
        JsonNode source = result.path("source");
        if (!result.path("answer").isTextual() || !source.isObject()) {
            return Optional.empty();
        }
        return Optional.of(new StoredResult(
                result.path("id").asText(),
                result.path("index").asInt(),
                result.path("count").asInt(),
                result.path("answer").asText(),
                new Origin(
                        source.path("topic").asText(),
                        source.path("partition").asInt(),
                        source.path("offset").asLong()),
                new String(record.value(), UTF_8)));
    }
}
