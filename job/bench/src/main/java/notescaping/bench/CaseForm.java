package notescaping.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import notescaping.registry.decode.WriterSchema;
import notescaping.solver.Solver;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** How a case is written. The change events are real ones from the tests, with another row put in. */
public enum CaseForm {
    TEXT,
    JSON,
    /** With snake_case and spaces, as Python writes it. */
    SPELLED,
    NAMED_LADDERS,
    DEBEZIUM,
    DEBEZIUM_WITH_SCHEMA,
    DEBEZIUM_AVRO,
    AVRO,
    PROTOBUF;

    private static final ObjectMapper JACKSON = new ObjectMapper();
    private static final byte[] PREFIX = {0, 0, 0, 0, 1};

    /** Rewrites a workload of JSON. Only the first three forms take more than one case. */
    Workload of(Workload plain) throws IOException {
        String json = new String(plain.document(), UTF_8);
        byte[] document =
                switch (this) {
                    case TEXT, JSON -> plain.document();
                    case SPELLED -> spelled(json).getBytes(UTF_8);
                    case NAMED_LADDERS ->
                        json.replaceAll(
                                        "(?<=[\\[,])\\[(\\d+),(\\d+),(\\d+),(\\d+),(\\d+)]",
                                        "{\"fromFloor\":$1,\"fromRoom\":$2,\"toFloor\":$3,\"toRoom\":$4,\"healthGain\":$5}")
                                .getBytes(UTF_8);
                    case DEBEZIUM -> changeEvent("json", "/after", JACKSON.readTree(json));
                    case DEBEZIUM_WITH_SCHEMA ->
                        changeEvent("json-with-schemas", "/payload/after", JACKSON.readTree(json));
                    case DEBEZIUM_AVRO -> avroChangeEvent(JACKSON.readTree(json));
                    case AVRO ->
                        BinaryCases.avro(new Solver().read(plain.document()).get(0));
                    case PROTOBUF ->
                        BinaryCases.protobuf(new Solver().read(plain.document()).get(0));
                };
        return new Workload(document, plain.answers());
    }

    /** Empty for a form of text. */
    Optional<WriterSchema> schema() throws IOException {
        String text =
                switch (this) {
                    case AVRO -> read("schemas/case.avsc");
                    case PROTOBUF -> read("schemas/case.proto");
                    case DEBEZIUM_AVRO -> captured("avro").get("schema").toString();
                    default -> null;
                };
        return Optional.ofNullable(text)
                .map(known -> WriterSchema.parse(1, this == PROTOBUF ? "PROTOBUF" : "AVRO", known, Map.of()));
    }

    private static String spelled(String json) {
        return json.replace("floorCosts", "floor_costs").replace(",", ", ").replace(":", ": ");
    }

    private static byte[] changeEvent(String converter, String pointer, JsonNode building) throws IOException {
        JsonNode event = captured(converter).get("value");
        ObjectNode row = (ObjectNode) event.at(pointer);
        row.set("floors", building.get("floors"));
        row.set("rooms", building.get("rooms"));
        row.set("floor_costs", building.get("floorCosts"));
        row.put("ladders", spelled(building.get("ladders").toString()));
        return JACKSON.writeValueAsBytes(event);
    }

    private static byte[] avroChangeEvent(JsonNode building) throws IOException {
        JsonNode captured = captured("avro");
        Schema schema = new Schema.Parser().parse(captured.get("schema").toString());
        byte[] value = Base64.getDecoder().decode(captured.get("base64").asText());
        GenericRecord event = new GenericDatumReader<GenericRecord>(schema)
                .read(
                        null,
                        DecoderFactory.get().binaryDecoder(value, PREFIX.length, value.length - PREFIX.length, null));
        GenericRecord row = (GenericRecord) event.get("after");
        row.put("floors", building.get("floors").asInt());
        row.put("rooms", building.get("rooms").asInt());
        row.put(
                "floor_costs",
                building.get("floorCosts").valueStream().map(JsonNode::asInt).toList());
        row.put("ladders", spelled(building.get("ladders").toString()));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(PREFIX);
        new GenericDatumWriter<>(schema).write(event, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }

    private static JsonNode captured(String converter) throws IOException {
        return JACKSON.readTree(read("job/cli/src/test/resources/debezium/" + converter + ".jsonl"));
    }

    private static String read(String file) throws IOException {
        return Files.readString(Path.of(TimedProcess.ESCAPE).resolveSibling(file));
    }
}
