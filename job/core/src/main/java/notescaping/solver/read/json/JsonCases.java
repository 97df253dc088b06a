package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.CaseList;
import notescaping.solver.read.Decoding;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.Where;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Reads JSON in every accepted spelling, and words the rejection of the rest: one object, an array, or one a line. */
public final class JsonCases {

    private static final Pattern THOUSANDS = Pattern.compile("\\d,\\d{3}(?!\\d)");
    private static final Pattern PARSER_DETAIL =
            Pattern.compile(" ?\\((start marker|for \\w+ starting|not recognized as one).*|: enable `.*");

    private JsonCases() {}

    /**
     * The document's cases.
     *
     * @param depth how deep the text lies within envelopes
     * @param wrapped gives the cases within a string, or within an object that has none of a case's fields; else none
     */
    public static <T> List<T> read(
            Text text, int depth, int maxSize, CaseFunction<T> each, Function<JsonValue, List<T>> wrapped) {
        Text json = Decoding.strictJson(text);
        try (JsonCursor cursor = JsonCursor.over(new JsonValue(json, json.start(), json.end(), depth))) {
            return read(cursor, maxSize, each, wrapped);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static <T> List<T> read(
            JsonCursor cursor, int maxSize, CaseFunction<T> each, Function<JsonValue, List<T>> wrapped)
            throws IOException {
        List<T> cases = new ArrayList<>();
        try {
            boolean inArray = false;
            for (JsonToken token = cursor.next(); token != null; token = cursor.next()) {
                if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                    inArray = !inArray;
                } else {
                    int before = cases.size();
                    CaseList.addAll(
                            cases,
                            new JsonCase(cursor, before + 1, maxSize)
                                    .read(each, value -> CaseList.after(before, () -> wrapped.apply(value))));
                }
            }
        } catch (StreamConstraintsException e) {
            throw pastLimit(cursor);
        } catch (JsonProcessingException e) {
            throw malformed(cursor.json(), cursor.offsetOf(e), e);
        }
        if (cases.isEmpty()) {
            throw Refusal.empty("the array is empty");
        }
        return Collections.unmodifiableList(cases);
    }

    private static Refusal pastLimit(JsonCursor cursor) {

        String what = cursor.depth() > Limits.JSON_NESTING
                ? "the JSON nests deeper than the limit of " + Limits.JSON_NESTING
                : "a field's name is longer than the limit of " + JsonCursor.NAME_CHARACTERS + " bytes";
        return new Refusal(ErrorCode.TOO_LARGE, Where.DOCUMENT.at(cursor.spot()), what);
    }

    static Refusal malformed(Text json, int offset, JsonProcessingException e) {

        String reason = e.getOriginalMessage().startsWith("Unexpected end-of-input")
                ? "it ends too early"
                : PARSER_DETAIL.matcher(e.getOriginalMessage()).replaceAll("");
        Refusal refusal = new Refusal(
                ErrorCode.SYNTAX,
                Where.DOCUMENT.at(json.spot(offset)),
                "not valid JSON: " + Printable.shortened(reason, 300));
        int at = Math.min(offset, json.end());
        String around = json.glimpse(Math.max(json.start(), at - 4), Math.min(json.end(), at + 4));
        return at < json.end() && THOUSANDS.matcher(around).find()
                ? refusal.withHint("if that comma is a thousands separator, leave it out")
                : refusal;
    }

    /** The id of the case that a document starts with, even if the rest is bad. */
    public static @Nullable String idOf(Text document) {
        Text json = Decoding.strictJson(document);
        String resembling = null;
        try (JsonCursor cursor = JsonCursor.over(new JsonValue(json, json.start(), json.end(), 0))) {
            cursor.next();
            while (cursor.next() == JsonToken.FIELD_NAME) {
                String name = cursor.parser().currentName();
                cursor.next();
                String id = Field.named(name) == Field.ID && cursor.atStringOrNumber() ? cursor.id() : null;
                if (id != null && !Field.onlyResembles(name)) {
                    return id;
                }
                resembling = resembling == null ? id : resembling;
                cursor.parser().skipChildren();
            }
            return resembling;
        } catch (IOException brokenBeforeItsId) {
            return resembling;
        }
    }
}
