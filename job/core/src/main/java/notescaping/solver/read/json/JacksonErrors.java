package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.util.regex.Pattern;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.FaultLocation;
import notescaping.solver.read.InvalidDocumentException;

/** Turns Jackson's exceptions into faults with messages for users. */
final class JacksonErrors {
    private static final Pattern THOUSANDS = Pattern.compile("\\d,\\d{3}(?!\\d)");
    private static final Pattern PARSER_DETAIL =
            Pattern.compile(" ?\\((start marker|for \\w+ starting|not recognized as one).*|: enable `.*");

    private JacksonErrors() {}

    static InvalidDocumentException fault(JsonCursor cursor, JsonProcessingException e) {
        return e instanceof StreamConstraintsException
                ? pastLimit(cursor)
                : malformed(cursor.json(), cursor.offsetOf(e), e);
    }

    private static InvalidDocumentException pastLimit(JsonCursor cursor) {
        String what = cursor.depth() > cursor.around().levelsLeft()
                ? Nesting.TOO_DEEP
                : "a field's name is longer than the limit of " + JsonCursor.MAX_NAME_BYTES + " bytes";
        return new InvalidDocumentException(ErrorCode.TOO_LARGE, FaultLocation.DOCUMENT.at(cursor.spot()), what);
    }

    private static InvalidDocumentException malformed(ByteText json, int offset, JsonProcessingException e) {
        String reason = e.getOriginalMessage().startsWith("Unexpected end-of-input")
                ? "it ends too early"
                : PARSER_DETAIL.matcher(e.getOriginalMessage()).replaceAll("");
        InvalidDocumentException fault = new InvalidDocumentException(
                ErrorCode.SYNTAX,
                FaultLocation.DOCUMENT.at(json.spot(offset)),
                "not valid JSON: " + Printable.shortened(reason, 300));
        int at = Math.min(offset, json.end());
        String around = json.excerpt(Math.max(json.start(), at - 4), Math.min(json.end(), at + 4));
        return at < json.end() && THOUSANDS.matcher(around).find()
                ? fault.withHint("if that comma is a thousands separator, leave it out")
                : fault;
    }
}
