package notescaping.registry.link;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import notescaping.printable.Printable;
import org.apache.avro.NameValidator;
import org.apache.avro.ParseContext;
import org.apache.avro.Schema;
import org.apache.avro.util.SchemaResolver;
import org.jspecify.annotations.Nullable;

/**
 * Has Avro's parser read a schema and its references. Each is first cut down to what gives the bytes their meaning, so
 * two definitions of a name are equal exactly if they read the same.
 */
public final class AvroLinker extends ParseContext {
    /** The property that holds the logical type of bytes, if it is one that changes how they are read. */
    public static final String READ_AS = "readAs";

    /** A table of field names would be shared, and so grow with users' input. */
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private static final Set<String> KINDS = Set.of("record", "error", "enum", "array", "map", "fixed", "bytes");
    private static final Set<String> PRIMITIVES = Set.of("null", "boolean", "int", "long", "float", "double", "string");
    private static final Set<String> LOGICAL_TYPES = Set.of("decimal", "big-decimal", "uuid");

    private final SchemaLimits limits;

    /** Records that are used before their definition has ended, and so have no fields yet. */
    private final Map<String, Schema> awaited = new LinkedHashMap<>();

    /** Full names that were not defined when they were used, so that Avro took a type with no namespace. */
    private final Set<String> passedOver = new HashSet<>();

    private AvroLinker(SchemaLimits limits) {
        super(NameValidator.NO_VALIDATION);
        this.limits = limits;
    }

    /** Each reference must come after the references that it needs. */
    public static Schema link(String text, Map<String, String> references, SchemaLimits limits) {
        AvroLinker linker = new AvroLinker(limits);
        new LinkedHashSet<>(references.values()).forEach(linker::parse);
        Schema root = linker.parse(text);
        if (!linker.awaited.isEmpty()) {
            throw new IllegalArgumentException("a type is not defined before it is used: "
                    + linker.awaited.keySet().iterator().next());
        }
        return root;
    }

    private Schema parse(String text) {
        try (JsonParser tokens = JSON.createParser(text)) {
            while (tokens.nextToken() != null) {
                limits.countToken();
            }
            return new Schema.Parser(this).parse(essence(JSON.readTree(text)).toString());
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private JsonNode essence(JsonNode type) {
        limits.countSymbol(type.asText());
        if (type.isArray()) {
            ArrayNode union = JSON.createArrayNode();
            type.forEach(branch -> union.add(essence(branch)));
            return union;
        }
        if (!(type instanceof ObjectNode object) || !object.has("type")) {
            return type;
        }
        String kind = object.get("type").asText();
        String logicalType = object.path("logicalType").asText();
        if (KINDS.contains(kind)) {
            return definition(object, LOGICAL_TYPES.contains(logicalType) ? logicalType : "");
        }
        if (LOGICAL_TYPES.contains(logicalType) && !PRIMITIVES.contains(kind)) {
            throw new IllegalArgumentException("a use of " + Printable.quoted(kind) + " is marked as a " + logicalType
                    + ", which some writers ignore; mark its definition");
        }
        // The specification allows {"type":"Ladder"} for "Ladder", but Avro's parser does not.
        return essence(object.get("type"));
    }

    private JsonNode definition(ObjectNode type, String logicalType) {
        String scale = type.path("scale").asText("0");
        type.retain("type", "name", "namespace", "size", "symbols", "items", "values", "fields");
        SchemaLimits.checkName(type.path("name").asText());
        SchemaLimits.checkName(type.path("namespace").asText());
        type.path("symbols").forEach(symbol -> limits.countSymbol(symbol.asText()));
        for (String inner : new String[] {"items", "values"}) {
            if (type.has(inner)) {
                type.set(inner, essence(type.get(inner)));
            }
        }
        for (JsonNode field : type.path("fields")) {
            limits.countSymbol(field.path("name").asText());
            if (field instanceof ObjectNode object && object.has("type")) {
                object.retain("name", "type").set("type", essence(object.get("type")));
            }
        }
        if (logicalType.equals("decimal")) {
            if (!scale.matches("-?\\d{1,9}(\\.0+)?")) {
                throw new IllegalArgumentException(
                        "a decimal's scale is " + Printable.quoted(scale) + ", which is not a whole number");
            }
            type.put("scale", (int) Double.parseDouble(scale));
        }
        // Under its usual name, Avro would log a warning for each that it finds invalid, such as a negative scale.
        return logicalType.isEmpty() ? type : type.put(READ_AS, logicalType);
    }

    @Override
    public Schema find(String name, @Nullable String namespace) {
        Schema found = super.find(name, namespace);
        if (SchemaResolver.isUnresolvedSchema(found)) {
            return awaited.computeIfAbsent(
                    SchemaLimits.checkName(SchemaResolver.getUnresolvedSchemaName(found)),
                    fullName -> Schema.createRecord(fullName, null, null, false));
        }
        if (namespace != null && !name.contains(".") && contains(name) && !contains(namespace + "." + name)) {
            passedOver.add(namespace + "." + name);
        }
        return found;
    }

    @Override
    public void put(Schema type) {
        String name = limits.countSymbol(type.getFullName());
        if (type.getType() == Schema.Type.RECORD && awaited.containsKey(name)) {
            awaited.remove(name)
                    .setFields(type.getFields().stream()
                            .map(field -> new Schema.Field(field, field.schema()))
                            .toList());
        }
        if (passedOver.contains(name) || (contains(name) && !shape(type).equals(shape(getNamedSchema(name))))) {
            throw new IllegalArgumentException("it has two different definitions of " + name);
        }
        if (!contains(name)) {
            super.put(type);
        }
    }

    /** Avro's own equals would walk every type that this one uses, each time that it is defined again. */
    private static Object shape(Schema named) {
        return named.getType() != Schema.Type.RECORD
                ? named
                : named.getFields().stream()
                        .map(field -> List.of(field.name(), use(field.schema())))
                        .toList();
    }

    private static Object use(Schema type) {
        return switch (type.getType()) {
            case RECORD, ENUM, FIXED -> type.getFullName();
            case ARRAY -> List.of(type.getType(), use(type.getElementType()));
            case MAP -> List.of(type.getType(), use(type.getValueType()));
            case UNION -> type.getTypes().stream().map(AvroLinker::use).toList();
            default -> type;
        };
    }

    /** Nothing is left to resolve. Avro's own pass would walk the whole schema again for each named type. */
    @Override
    public Schema resolve(Schema schema) {
        return schema;
    }
}
