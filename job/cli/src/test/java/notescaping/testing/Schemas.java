package notescaping.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import org.apache.kafka.common.header.Header;

/** Holds JSON against the published schemas. */
public final class Schemas {
    private static final JsonSchemaFactory FACTORY = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012);

    public static final JsonNode ASYNC_API = Project.tree(Project.read("schemas/asyncapi.yaml"));
    public static final JsonSchema CASE = FACTORY.getSchema(Project.read("schemas/case.schema.json"));
    public static final JsonSchema RESULT = FACTORY.getSchema(Project.read("schemas/result.schema.json"));
    public static final JsonSchema DEAD_LETTER_HEADERS =
            FACTORY.getSchema(ASYNC_API.at("/components/schemas/deadLetterHeaders"));
    public static final JsonSchema PART_HEADERS = FACTORY.getSchema(ASYNC_API.at("/components/schemas/partHeaders"));

    private Schemas() {}

    /** The schemas allow new fields, for users' sake. Our own output may have none that they don't describe. */
    public static void assertFits(JsonSchema schema, JsonNode json) {
        assertThat(schema.validate(json)).isEmpty();
        assertThat(json.fieldNames())
                .toIterable()
                .allMatch(schema.getSchemaNode().get("properties")::has);
    }

    public static JsonNode headers(Iterable<Header> headers, String prefix) {
        ObjectNode json = new ObjectMapper().createObjectNode();
        headers.forEach(header -> {
            if (header.key().matches(prefix + ".*")) {
                json.put(header.key(), new String(header.value(), UTF_8));
            }
        });
        return json;
    }
}
