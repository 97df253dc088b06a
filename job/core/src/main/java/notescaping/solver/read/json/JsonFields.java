package notescaping.solver.read.json;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of a JSON object by their exact names, not yet read. */
public record JsonFields(Map<String, JsonValue> byName) {
    public @Nullable JsonValue get(String name) {
        return byName.get(name);
    }

    public boolean has(String... names) {
        return byName.keySet().containsAll(List.of(names));
    }

    /** Whether this field is a string that matches. */
    public boolean says(String name, String pattern) {
        JsonValue value = get(name);
        return value != null && value.isString() && value.glimpse().matches("\"(" + pattern + ")\"");
    }

    /** Whether this field is an object with that one. */
    public boolean holds(String name, String inner) {
        JsonValue value = get(name);
        return value != null && value.fields().has(inner);
    }
}
