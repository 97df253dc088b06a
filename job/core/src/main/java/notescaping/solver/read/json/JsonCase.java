package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Where;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Reads one JSON value as a case. Its fields may come in any order, so they are checked at its end. */
final class JsonCase {
    /** Only this many unknown field names are remembered to detect repeats, which bounds the memory. */
    private static final int UNKNOWN_NAMES_KEPT = 1000;

    private final JsonCursor cursor;
    private final int caseNumber;
    private final JsonBuilding building;
    private final Set<String> names = new HashSet<>();
    private final Map<Field, JsonValue> values = new EnumMap<>(Field.class);
    private final Map<Field, JsonValue> resembling = new EnumMap<>(Field.class);
    private @Nullable String id;
    private @Nullable String resemblingId;

    JsonCase(JsonCursor cursor, int caseNumber, int maxSize) {
        this.cursor = cursor;
        this.caseNumber = caseNumber;
        this.building = new JsonBuilding(caseNumber, maxSize);
    }

    /**
     * Returns the case as a list of one. For a string, or an object with no field of a case, returns the cases wrapped
     * in it.
     */
    <T> List<T> read(CaseFunction<T> each, Function<JsonValue, List<T>> wrapped) throws IOException {
        int start = cursor.offset();
        if (cursor.parser().hasToken(JsonToken.VALUE_STRING)) {
            return wrapped.apply(cursor.skipValue());
        }
        if (!cursor.parser().hasToken(JsonToken.START_OBJECT)) {
            // Skip the value first: if it is malformed or nested too deep, that is the fault to report.
            Refusal refusal = cursor.wrongType(here(), "a case must be an object");
            cursor.skipValue();
            throw refusal;
        }
        readFields();
        List<T> within = values.keySet().stream().allMatch(Field.ID::equals)
                ? wrapped.apply(cursor.valueFrom(start))
                : List.of();
        if (!within.isEmpty()) {
            return within;
        }
        for (Field field : Field.ALL) {
            JsonValue standIn = resembling.get(field);
            if (standIn != null && values.putIfAbsent(field, standIn) == null) {
                building.read(standIn, field);
            }
            if (field != Field.ID && !values.containsKey(field)) {
                throw MissingField.ofCase(field, cursor.valueFrom(start), here());
            }
        }
        return List.of(each.apply(id != null ? id : resemblingId, building.build(values)));
    }

    /** Holds back any fault until the object ends. A deleted row may hold anything, and its marker often comes last. */
    private void readFields() throws IOException {
        int depth = cursor.depth();
        Refusal fault = null;
        while (cursor.nextAt(depth) == JsonToken.FIELD_NAME) {
            String name = cursor.parser().currentName();
            try {
                if (fault == null) {
                    readField(name, depth);
                }
            } catch (Refusal refusal) {
                fault = refusal;
            }
            // The cursor is still at the name of an unknown field, or of any field after a fault.
            if (cursor.depth() == depth && cursor.parser().hasToken(JsonToken.FIELD_NAME)) {
                cursor.next();
            }
            if (DeleteMark.isNamed(name)) {
                DeleteMark.check(name, cursor.skipValue());
            }
        }
        if (fault != null) {
            throw fault;
        }
    }

    private void readField(String name, int depth) throws IOException {
        Field field = Field.named(name);
        if (field != null && Field.onlyResembles(name)) {
            readResembling(field, name);
            return;
        }
        String known = field == null ? name : field.jsonName();
        if (names.contains(known)) {
            throw cursor.repeated(here(), name);
        }
        if (field != null || names.size() < UNKNOWN_NAMES_KEPT) {
            names.add(known);
        }
        if (field == null) {
            return;
        }
        cursor.next();
        int from = cursor.offset();
        cursor.unwrap();
        if (cursor.atNull()) {
            return;
        }
        if (field == Field.ID) {
            id = readId();
        } else {
            building.read(cursor, field);
        }
        cursor.climbTo(depth);
        values.put(field, cursor.valueFrom(from));
    }

    /**
     * Reads a field such as "_id". It serves as the id only if it is a string or a number, so MongoDB's {"$oid": ...}
     * does not.
     */
    private void readResembling(Field field, String name) throws IOException {
        if (resembling.containsKey(field)) {
            throw cursor.repeated(here(), name);
        }
        cursor.next();
        if (field == Field.ID && resemblingId == null && cursor.atStringOrNumber()) {
            resemblingId = cursor.id();
        }
        JsonValue value = cursor.skipValue();
        if (field != Field.ID && !value.isNull()) {
            resembling.put(field, value);
        }
    }

    private String readId() throws IOException {
        if (!cursor.atStringOrNumber()) {
            throw cursor.wrongType(here(), "id must be a string or a number");
        }
        String text = cursor.id();
        if (text == null) {
            throw new Refusal(
                    ErrorCode.TOO_LARGE,
                    here().pointing(cursor.spot()),
                    "id is longer than the limit of " + Limits.ID_CHARACTERS + " characters");
        }
        return text;
    }

    private Where here() {
        return Where.inCase(caseNumber);
    }
}
