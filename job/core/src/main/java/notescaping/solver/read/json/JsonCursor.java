package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import notescaping.solver.Spot;
import notescaping.solver.read.Text;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** A JSON parser together with the bytes under it, so that a token can be read, quoted and pointed at in place. */
record JsonCursor(Text json, JsonParser parser, int base) {
    /** One character takes at most twelve bytes, as an escaped surrogate pair. */
    private static final int ID_BYTES = 12 * Limits.ID_CHARACTERS + 2;

    @Nullable
    JsonToken next() throws IOException {
        return parser.nextToken();
    }

    int depth() {
        return parser.getParsingContext().getNestingDepth();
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
