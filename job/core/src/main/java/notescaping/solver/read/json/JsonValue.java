package notescaping.solver.read.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.Where;

/**
 * A value within JSON that a parser has already passed over, and so is well formed.
 *
 * @param depth how many objects, arrays and strings of the whole document stand around it
 */
public record JsonValue(Text json, int from, int to, int depth) {
    /** An object with more is no envelope, which bounds the memory that its fields can take. */
    private static final int MOST_FIELDS = 1000;

    public boolean isNull() {
        return json.at(from) == 'n';
    }

    public boolean isString() {
        return json.at(from) == '"';
    }

    public boolean isObject() {
        return json.at(from) == '{';
    }

    public boolean isArray() {
        return json.at(from) == '[';
    }

    public Text text() {
        return new Text(json.bytes(), from, to);
    }

    public Where where() {
        return Where.DOCUMENT.at(json.spot(from));
    }

    String glimpse() {
        return json.glimpse(from, to);
    }

    public String quoted() {
        return Printable.quoted(glimpse());
    }

    /** A parser checks a string only on passing it, which the one that found it may not have done yet. */
    void check() throws IOException {
        try (JsonCursor cursor = JsonCursor.over(this)) {
            try {
                cursor.next();
                cursor.next();
            } catch (JsonProcessingException e) {
                throw JsonCases.malformed(json, cursor.offsetOf(e), e);
            }
        }
    }

    /** None, if it is no object. */
    public JsonFields fields() {
        Map<String, JsonValue> fields = new HashMap<>();
        if (isObject()) {
            forEachChild((name, value) -> {
                if (fields.size() <= MOST_FIELDS && fields.put(name, value) != null) {
                    throw new Refusal(
                            ErrorCode.SYNTAX,
                            value.where(),
                            "the field " + Printable.quoted(name) + " is repeated; give it once");
                }
            });
        }
        return new JsonFields(fields.size() > MOST_FIELDS ? Map.of() : fields);
    }

    /** Returns how many there were: none, if it is no array. */
    public int forEachElement(Consumer<JsonValue> each) {
        return isArray() ? forEachChild((name, element) -> each.accept(element)) : 0;
    }

    private int forEachChild(BiConsumer<String, JsonValue> each) {
        try (JsonCursor cursor = JsonCursor.over(this)) {
            int count = 0;
            cursor.next();
            for (JsonToken token = cursor.next(); token != null && !token.isStructEnd(); token = cursor.next()) {
                if (token != JsonToken.FIELD_NAME) {
                    each.accept(requireNonNullElse(cursor.parser().currentName(), ""), cursor.skipValue());
                    count++;
                }
            }
            return count;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
