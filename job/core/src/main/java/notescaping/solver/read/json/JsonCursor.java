package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.Closeable;
import java.io.IOException;
import notescaping.solver.Spot;
import notescaping.solver.read.Text;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** A JSON parser together with the bytes under it, so that a token can be read, quoted and pointed at in place. */
record JsonCursor(Text json, JsonParser parser, int base, int depthAround) implements Closeable {
    static final int NAME_CHARACTERS = 50_000;

    /** One character takes at most twelve bytes, as an escaped surrogate pair. */
    private static final int ID_BYTES = 12 * Limits.ID_CHARACTERS + 2;

    /** Takes text from {@link Decoding#strictJson}. A factory remembers field names, so none outlives its document. */
    static JsonCursor over(JsonValue value) throws IOException {
        JsonParser parser = JsonFactory.builder()
                .disable(JsonFactory.Feature.CHARSET_DETECTION)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(Math.max(0, Limits.JSON_NESTING - value.depth()))
                        .maxNameLength(NAME_CHARACTERS)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .maxStringLength(Integer.MAX_VALUE)
                        .build())
                .build()
                .createParser(value.json().bytes().array(), value.from(), value.to() - value.from());
        return new JsonCursor(value.json(), parser, value.from(), value.depth());
    }

    /** Passes the value that the current token starts. */
    JsonValue skipValue() throws IOException {
        int from = offset();
        parser.skipChildren();
        return valueFrom(from);
    }

    /** The value that the current token ends. */
    JsonValue valueFrom(int from) {
        return new JsonValue(json, from, parser.currentToken().isStructEnd() ? offset() + 1 : tokenEnd(), depth());
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    @Nullable
    JsonToken next() throws IOException {
        return parser.nextToken();
    }

    int depth() {
        return depthAround + parser.getParsingContext().getNestingDepth();
    }

    int offset() {
        return base + (int) parser.currentTokenLocation().getByteOffset();
    }

    int offsetOf(JsonProcessingException e) {
        JsonLocation location = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
        return base + (int) location.getByteOffset();
    }

    Spot spot() {
        return json.spot(offset());
    }

    /** The current token as the document has it; only the start, if it is long. */
    String written() {
        return json.glimpse(offset(), tokenEnd());
    }

    /** The current token as {@link WholeNumber} reads it, whether it is a number or a string. */
    long wholeNumber() throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.VALUE_NUMBER_INT && parser.getTextLength() < 10) {
            return parser.getIntValue();
        }
        if (token == JsonToken.VALUE_STRING) {
            int from = json.skipSpace(offset() + 1);
            int to = tokenEnd() - 1;
            while (to > from && json.at(to - 1) == ' ') {
                to--;
            }
            return to > from ? WholeNumber.parseTyped(json, from, to) : WholeNumber.NOT_A_NUMBER;
        }
        return token.isNumeric() ? WholeNumber.parse(json, offset(), tokenEnd()) : WholeNumber.NOT_A_NUMBER;
    }

    boolean atStringOrNumber() {
        return parser.hasToken(JsonToken.VALUE_STRING) || parser.currentToken().isNumeric();
    }

    /** The current string or number as an id, or null if it is too long for one. */
    @Nullable
    String id() throws IOException {
        if (tokenEnd() - offset() > ID_BYTES) {
            return null;
        }
        String id = parser.getText();
        return id.codePointCount(0, id.length()) <= Limits.ID_CHARACTERS ? id : null;
    }

    private int tokenEnd() {
        return parser.currentToken().isStructStart() ? offset() + 1 : json.endOfScalar(offset());
    }
}
