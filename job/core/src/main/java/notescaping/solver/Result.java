package notescaping.solver;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * One case's result, as the results topic holds it.
 *
 * @param index the case's place in its record, from 1
 * @param count how many cases the record holds
 * @param source where the record stood, if it came through Kafka
 */
public record Result(
        String id,
        int index,
        int count,
        Solution solution,
        @Nullable Origin source) {
    private static final JsonFactory JSON = new JsonFactory();

    /** One line of JSON, in UTF-8. */
    public byte[] toJson() {
        return write(true);
    }

    /** The same with {@code routeOmitted} in place of the route. */
    public byte[] toJsonWithoutRoute() {
        return write(false);
    }

    private byte[] write(boolean withRoute) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("id", id);
            json.writeNumberField("index", index);
            json.writeNumberField("count", count);
            json.writeStringField("status", solution instanceof Solution.Escaped ? "ESCAPED" : "NO_ESCAPE");
            json.writeStringField("answer", solution.answer());
            if (solution instanceof Solution.Escaped escaped) {
                writeEscape(json, escaped, withRoute);
            } else if (solution instanceof Solution.NoEscape noEscape) {
                json.writeNumberField("highestFloor", noEscape.highestFloor());
            }
            if (source != null) {
                json.writeObjectFieldStart("source");
                json.writeStringField("topic", source.topic());
                json.writeNumberField("partition", source.partition());
                json.writeNumberField("offset", source.offset());
                json.writeEndObject();
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void writeEscape(JsonGenerator json, Solution.Escaped escaped, boolean withRoute)
            throws IOException {
        json.writeNumberField("healthLost", escaped.healthLost());
        if (withRoute) {
            json.writeArrayFieldStart("route");
            for (int ladder : escaped.route()) {
                json.writeNumber(ladder);
            }
            json.writeEndArray();
        } else {
            json.writeBooleanField("routeOmitted", true);
        }
    }
}
