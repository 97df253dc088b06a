package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Decoding;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.Where;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Reads JSON in every accepted spelling, and words the rejection of the rest: one object, an array, or one a line. */
public final class JsonCases {
    private static final int NAME_CHARACTERS = 50_000;
    private static final Pattern THOUSANDS = Pattern.compile("\\d,\\d{3}(?!\\d)");
    private static final Pattern PARSER_DETAIL =
            Pattern.compile(" ?\\((start marker|for \\w+ starting|not recognized as one).*|: enable `.*");

    private JsonCases() {}

    /** Takes text from {@link Decoding#strictJson}. A factory remembers field names, so none outlives its document. */
    private static JsonParser parser(Text json, int from) throws IOException {
        return JsonFactory.builder()
                .disable(JsonFactory.Feature.CHARSET_DETECTION)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(Limits.JSON_NESTING)
                        .maxNameLength(NAME_CHARACTERS)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .maxStringLength(Integer.MAX_VALUE)
                        .build())
                .build()
                .createParser(json.bytes().array(), from, json.end() - from);
    }

    public static <T> List<T> read(Text text, int maxSize, CaseFunction<T> each) {
        Text json = Decoding.strictJson(text);
        try (JsonParser parser = parser(json, json.start())) {
            return read(new JsonCursor(json, parser, json.start()), maxSize, each);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static <T> List<T> read(JsonCursor cursor, int maxSize, CaseFunction<T> each) throws IOException {
        List<T> cases = new ArrayList<>();
        try {
            boolean inArray = false;
            for (JsonToken token = cursor.next(); token != null; token = cursor.next()) {
                if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                    inArray = !inArray;
                } else if (cases.size() == Limits.CASES) {
                    throw Refusal.tooManyCases();
                } else {
                    cases.add(new JsonCase(cursor, cases.size() + 1, maxSize).read(each));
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
                : "a field's name is longer than the limit of " + NAME_CHARACTERS + " bytes";
        return new Refusal(ErrorCode.TOO_LARGE, Where.DOCUMENT.at(cursor.spot()), what);
    }

    private static Refusal malformed(Text json, int offset, JsonProcessingException e) {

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
        try (JsonParser parser = parser(json, json.start())) {
            JsonCursor cursor = new JsonCursor(json, parser, json.start());
            cursor.next();
            while (cursor.next() == JsonToken.FIELD_NAME) {
                boolean isId = Field.named(parser.currentName()) == Field.ID;
                cursor.next();
                if (isId) {
                    return cursor.atStringOrNumber() ? cursor.id() : null;
                }
                parser.skipChildren();
            }
            return null;
        } catch (IOException brokenBeforeItsId) {
            return null;
        }
    }
}
