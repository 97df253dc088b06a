package notescaping.solver.read.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.util.regex.Pattern;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.Where;

/** Turns Jackson's exceptions into faults with messages for users. */
final class ParserFaults {
    private static final Pattern THOUSANDS = Pattern.compile("\\d,\\d{3}(?!\\d)");
    private static final Pattern PARSER_DETAIL =
            Pattern.compile(" ?\\((start marker|for \\w+ starting|not recognized as one).*|: enable `.*");

    private ParserFaults() {}

    static Refusal refusal(JsonCursor cursor, JsonProcessingException e) {
        return e instanceof StreamConstraintsException
                ? pastLimit(cursor)
                : malformed(cursor.json(), cursor.offsetOf(e), e);
    }

    private static Refusal pastLimit(JsonCursor cursor) {
        String what = cursor.depth() > cursor.around().levelsLeft()
                ? Nesting.TOO_DEEP
                : "a field's name is longer than the limit of " + JsonCursor.NAME_CHARACTERS + " bytes";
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
}
