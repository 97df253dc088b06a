package notescaping.solver.read.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.CaseList;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.rules.CaseField;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON with Jackson, in every accepted spelling: one object, an array, or one object a line. It explains every
 * fault. {@code FastJsonReader} is tried first.
 */
public final class JacksonReader {
    private JacksonReader() {}

    /**
     * Returns the document's cases.
     *
     * @param wrapped returns the cases inside a string, or inside an object with no field of a case; else an empty
     *     list
     */
    public static <T> List<T> read(
            ByteText text, Nesting nesting, int maxSize, CaseFunction<T> each, Function<JsonValue, List<T>> wrapped) {
        return JsonCursor.read(text, nesting, cursor -> {
            List<T> cases = new ArrayList<>();
            boolean inArray = false;
            for (JsonToken token = cursor.next(); token != null; token = cursor.next()) {
                if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                    inArray = !inArray;
                } else {
                    int before = cases.size();
                    try {
                        CaseList.addAll(
                                cases,
                                new JsonCaseReader(cursor, before + 1, maxSize)
                                        .read(each, value -> CaseList.after(before, () -> wrapped.apply(value))));
                    } catch (InvalidDocumentException fault) {
                        throw cursor.scoped(fault, inArray || before > 0);
                    }
                }
            }
            if (cases.isEmpty()) {
                throw InvalidDocumentException.empty("the array is empty");
            }
            return Collections.unmodifiableList(cases);
        });
    }

    /** Returns the id of the document's first case, even if the rest is invalid; or null. */
    public static @Nullable String idOf(ByteText document) {
        return JsonCursor.read(document, Nesting.NONE, cursor -> Optional.ofNullable(idAt(cursor)))
                .orElse(null);
    }

    /** Returns the id in a record's key, if that is a JSON object with one, bare or as Kafka Connect's payload. */
    public static @Nullable String idInKey(byte[] key) {
        List<JsonValue> values = new ArrayList<>();
        try {
            if (JsonValue.forEachIn(ByteText.of(key), Nesting.NONE, values::add) != 1) {
                return null;
            }
            JsonValue row = requireNonNullElse(values.get(0).child("payload"), values.get(0));
            return row.isObject()
                    ? row.read((text, nesting) -> Optional.ofNullable(idOf(text)))
                            .orElse(null)
                    : null;
        } catch (InvalidDocumentException notJson) {
            return null;
        }
    }

    private static @Nullable String idAt(JsonCursor cursor) {
        String fallbackId = null;
        try {
            cursor.next();
            while (cursor.nextAt(1) == JsonToken.FIELD_NAME) {
                String name = cursor.parser().currentName();
                cursor.next();
                if (CaseField.named(name) == CaseField.ID && !CaseField.isFallbackName(name)) {
                    cursor.unwrap();
                }
                String id = CaseField.named(name) == CaseField.ID && cursor.atStringOrNumber() ? cursor.id() : null;
                if (id != null && !CaseField.isFallbackName(name)) {
                    return id;
                }
                fallbackId = fallbackId == null ? id : fallbackId;
            }
            return fallbackId;
        } catch (IOException brokenBeforeItsId) {
            return fallbackId;
        }
    }
}
