package notescaping.solver.envelope;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.json.DeleteMarker;
import notescaping.solver.read.json.JsonFields;
import notescaping.solver.read.json.JsonValue;
import notescaping.solver.read.json.RowHints;
import notescaping.solver.rules.CaseField;
import org.jspecify.annotations.Nullable;

/**
 * The envelopes that producers wrap around a document. Each is recognised by its marker fields, and has a fixed path to
 * its payload. The payload is never searched for, because a change event also holds the row's old value.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its lists and predicates never change.
public enum Envelope {
    CONNECT("Kafka Connect record", "payload", it -> it.has("schema", "payload")),
    CLOUD_EVENT("CloudEvent", "data", it -> it.has("specversion") && (it.has("data") || !it.has("data_base64"))),
    CLOUD_EVENT_OF_BYTES("CloudEvent in base64", "data_base64", it -> it.has("specversion", "data_base64")),

    /**
     * Debezium omits "op" inside a CloudEvent, and omits both rows for a truncate. A lone "before" is the old row of a
     * delete, so it must not be unwrapped as a case.
     */
    DEBEZIUM(
            "Debezium change event",
            "after",
            "op",
            "c|r|u",
            it -> !it.has("op_type")
                    && (it.has("op", "after")
                            || it.has("op", "before")
                            || it.has("op", "source")
                            || it.has("before", "after")
                            || it.byName().keySet().equals(Set.of("before")))),
    GOLDEN_GATE("GoldenGate change event", "after", "op_type", "I|U", it -> it.has("op_type")),

    /** In a delete event of these tools, "data" holds the deleted row. */
    CANAL_OR_MAXWELL(
            "Canal or Maxwell change event",
            "data",
            "type",
            "(?i)(bootstrap-)?insert|update|init",
            it -> !it.has("specversion")
                    && (it.has("database", "type")
                            || (it.has("data") && it.matches("type", "(?i)insert|update|delete|init")))),
    MONGODB(
            "MongoDB change event",
            "fullDocument",
            "operationType",
            "insert|update|replace",
            it -> it.has("operationType")),

    REST_BATCH("REST proxy's batch", "records.*.value", it -> it.lists("records", "value")),
    REST_V3_BATCH("REST proxy's batch", "entries.*.value.data", it -> it.lists("entries", "value")),
    REST_V3_RECORD("REST proxy's record", "value.data", it -> !it.has("offset") && it.holds("value", "data")),
    REST_CONSUMED("REST proxy's consumed record", "value", it -> it.has("topic", "partition", "offset", "value"));

    /** Field names that can identify an envelope even as an object's only field. */
    private static final Set<String> SINGLE_FIELD_MARKERS =
            Set.of("specversion", "before", "op_type", "operationType", "records", "entries", "value");

    /** Besides the operations, these are the fields whose values are read. The fast readers pass over all others. */
    private static final Set<String> READ_FIELDS = Set.of("schema", "records", "entries", "value");

    private final String description;
    private final List<String> path;
    private final String operationField;
    private final String operationsWithRow;
    private final Predicate<JsonFields> recognizer;

    /** The path is field names joined by dots, with * for every element of an array. */
    Envelope(String description, String path, Predicate<JsonFields> recognizer) {
        this(description, path, "", "", recognizer);
    }

    /**
     * For a change event, which holds a case only if its field {@code operationField} matches
     * {@code operationsWithRow}.
     */
    Envelope(
            String description,
            String path,
            String operationField,
            String operationsWithRow,
            Predicate<JsonFields> recognizer) {
        this.description = description;
        this.path = List.of(path.split("\\.", -1));
        this.operationField = operationField;
        this.operationsWithRow = operationsWithRow;
        this.recognizer = recognizer;
    }

    /** Whether an object with only this field is a plain wrapper around its value. The name is given still escaped. */
    public static boolean isPlainWrapper(String name) {
        return name.indexOf('\\') < 0 && CaseField.named(name) == null && !SINGLE_FIELD_MARKERS.contains(name);
    }

    /** Whether some envelope is recognised, or found to hold no case, by the value of a field of this name. */
    public static boolean dependsOnValueOf(String name) {
        return READ_FIELDS.contains(name) || Stream.of(values()).anyMatch(kind -> kind.operationField.equals(name));
    }

    /** Whether some envelope holds its case in a field of this name. */
    public static boolean mayHoldPayload(String name) {
        return Stream.of(values()).anyMatch(kind -> kind.path.equals(List.of(name)));
    }

    /** If the object is an envelope, passes its payloads to {@code each} and returns true. */
    public static boolean open(JsonValue object, JsonFields fields, Consumer<JsonValue> each) {
        List<Envelope> kinds = kindsOf(fields);
        if (kinds.size() > 1) {
            throw new InvalidDocumentException(
                    ErrorCode.SYNTAX,
                    object.location(),
                    "this could be a " + kinds.get(0).description + " or a " + kinds.get(1).description
                            + "; give it the fields of only one");
        }
        kinds.forEach(kind -> kind.passPayloads(object, fields, each));
        return !kinds.isEmpty();
    }

    static boolean isKnown(JsonFields fields) {
        return !kindsOf(fields).isEmpty();
    }

    /**
     * Rejects a delete event that --case-at leads through. The user's wrapper may have an "op" of its own, so only a
     * value that clearly means "delete" counts.
     */
    static void rejectDelete(JsonFields fields) {
        fields.byName().forEach(DeleteMarker::check);
        for (Envelope kind : kindsOf(fields)) {
            JsonValue operation = kind.operationField.isEmpty() ? null : fields.get(kind.operationField);
            if (operation != null && operation.matches(DeleteMarker.DELETE_OPERATION)) {
                throw DeleteMarker.fault(kind.operationField, operation);
            }
        }
    }

    /** Whether the object is an envelope whose missing payload stands for a deleted row. */
    static boolean isAnyTombstone(JsonFields fields) {
        return kindsOf(fields).stream().anyMatch(kind -> kind.isTombstone(fields));
    }

    private static List<Envelope> kindsOf(JsonFields fields) {
        return Stream.of(values()).filter(kind -> kind.recognizer.test(fields)).toList();
    }

    private void passPayloads(JsonValue object, JsonFields fields, Consumer<JsonValue> each) {
        if (!operationField.isEmpty()
                && fields.has(operationField)
                && !fields.matches(operationField, operationsWithRow)) {
            throw DeleteMarker.fault(operationField, requireNonNull(fields.get(operationField)));
        }
        JsonValue payload = fields.get(path.get(0));
        if (isTombstone(fields)) {
            throw noCase(object, path.get(0) + " is missing or null").as(InvalidDocumentException.Event.DELETE);
        }
        try {
            if (this == CONNECT && payload != null) {
                ConnectDecimals.decode(fields, payload, decoded -> follow(object, decoded, 0, each));
            } else {
                follow(object, payload, 0, each);
            }
        } catch (InvalidDocumentException fault) {
            throw withUpdateHint(fault, fields);
        }
    }

    /** Adds why a column may be null, in an update that Debezium sent without the row's old value. */
    static InvalidDocumentException withUpdateHint(InvalidDocumentException fault, JsonFields event) {
        return fault.code() == ErrorCode.MISSING_FIELD && event.matches("op", "u") && event.matches("before", "null")
                ? fault.withHint(RowHints.MAYBE_UNAVAILABLE)
                : fault;
    }

    /** Whether a missing payload means that the row is gone, in an envelope that names no operation. */
    private boolean isTombstone(JsonFields fields) {
        JsonValue payload = fields.get(path.get(0));
        return (this == CONNECT || this == REST_CONSUMED || (this == DEBEZIUM && !fields.has(operationField)))
                && (payload == null || payload.isNull());
    }

    private void follow(JsonValue parent, @Nullable JsonValue value, int step, Consumer<JsonValue> each) {
        if (value == null || value.isNull()) {
            throw noCase(parent, String.join(".", path.subList(0, step + 1)) + " is missing or null");
        }
        if (step == path.size() - 1) {
            each.accept(value);
        } else if (!path.get(step + 1).equals("*")) {
            follow(value, value.fields().get(path.get(step + 1)), step + 1, each);
        } else if (value.forEachElement(element -> follow(value, element, step + 1, each)) == 0) {
            throw noCase(value, path.get(step) + " is empty, or not an array");
        }
    }

    private InvalidDocumentException noCase(JsonValue at, String why) {
        return new InvalidDocumentException(
                ErrorCode.EMPTY, at.location(), "this " + description + " holds no case: " + why);
    }
}
