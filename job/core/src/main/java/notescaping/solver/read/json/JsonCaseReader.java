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
import notescaping.solver.read.FaultLocation;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.rules.CaseField;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Reads one JSON value as a case. Its fields may come in any order, so they are checked at its end. */
final class JsonCaseReader {
    /** Only this many unknown field names are remembered to detect repeats, which bounds the memory. */
    private static final int UNKNOWN_NAMES_KEPT = 1000;

    private final JsonCursor cursor;
    private final int caseNumber;
    private final JsonBuildingReader building;
    private final Set<String> names = new HashSet<>();
    private final Map<CaseField, JsonValue> values = new EnumMap<>(CaseField.class);
    private final Map<CaseField, JsonValue> fallbackFields = new EnumMap<>(CaseField.class);
    private @Nullable String id;
    private @Nullable String fallbackId;

    JsonCaseReader(JsonCursor cursor, int caseNumber, int maxSize) {
        this.cursor = cursor;
        this.caseNumber = caseNumber;
        this.building = new JsonBuildingReader(caseNumber, maxSize);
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
            InvalidDocumentException found = cursor.wrongType(here(), "a case must be an object");
            cursor.skipValue();
            throw found;
        }
        readFields();
        List<T> within = values.keySet().stream().allMatch(CaseField.ID::equals)
                ? wrapped.apply(cursor.valueFrom(start))
                : List.of();
        if (!within.isEmpty()) {
            return within;
        }
        for (CaseField field : CaseField.ALL) {
            JsonValue fallback = fallbackFields.get(field);
            if (fallback != null && values.putIfAbsent(field, fallback) == null) {
                building.read(fallback, field);
            }
            if (field != CaseField.ID && !values.containsKey(field)) {
                throw MissingFieldErrors.ofCase(field, cursor.valueFrom(start), here());
            }
        }
        return List.of(each.apply(id != null ? id : fallbackId, building.build(values)));
    }

    /** Holds back any fault until the object ends. A deleted row may hold anything, and its marker often comes last. */
    private void readFields() throws IOException {
        int depth = cursor.depth();
        InvalidDocumentException fault = null;
        while (cursor.nextAt(depth) == JsonToken.FIELD_NAME) {
            String name = cursor.parser().currentName();
            try {
                if (fault == null) {
                    readField(name, depth);
                }
            } catch (InvalidDocumentException found) {
                fault = found;
            }
            // The cursor is still at the name of an unknown field, or of any field after a fault.
            if (cursor.depth() == depth && cursor.parser().hasToken(JsonToken.FIELD_NAME)) {
                cursor.next();
            }
            if (DeleteMarker.isNamed(name)) {
                DeleteMarker.check(name, cursor.skipValue());
            }
        }
        if (fault != null) {
            throw fault;
        }
    }

    private void readField(String name, int depth) throws IOException {
        CaseField field = CaseField.named(name);
        if (field != null && CaseField.isFallbackName(name)) {
            readFallback(field, name);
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
        if (field == CaseField.ID) {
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
    private void readFallback(CaseField field, String name) throws IOException {
        if (fallbackFields.containsKey(field)) {
            throw cursor.repeated(here(), name);
        }
        cursor.next();
        if (field == CaseField.ID && fallbackId == null && cursor.atStringOrNumber()) {
            fallbackId = cursor.id();
        }
        JsonValue value = cursor.skipValue();
        if (field != CaseField.ID && !value.isNull()) {
            fallbackFields.put(field, value);
        }
    }

    private String readId() throws IOException {
        if (!cursor.atStringOrNumber()) {
            throw cursor.wrongType(here(), "id must be a string or a number");
        }
        String text = cursor.id();
        if (text == null) {
            throw new InvalidDocumentException(
                    ErrorCode.TOO_LARGE,
                    here().withSpot(cursor.spot()),
                    "id is longer than the limit of " + Limits.ID_CHARACTERS + " characters");
        }
        return text;
    }

    private FaultLocation here() {
        return FaultLocation.inCase(caseNumber);
    }
}
