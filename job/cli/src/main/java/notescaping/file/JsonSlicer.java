package notescaping.file;

import notescaping.solver.envelope.CasePointer;
import notescaping.solver.envelope.Envelope;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.NumberArrayScanner;
import notescaping.solver.read.fast.FastJsonReader;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Slices JSON by matching brackets. An array is sliced into its elements, also inside a wrapper such as
 * {"cases":[...]}. After a broken case, slicing resumes at the next line that opens an object.
 */
final class JsonSlicer implements CaseSlicer {
    private static final int BROKEN = -1;

    /** Without this bound, a file of unclosed lines would be scanned to its end once for every line. */
    private static final int DEEPEST_LINE_START = 2 * Limits.JSON_NESTING;

    private final ByteText json;

    /** Zero if --case-at is given: a pointer starts at the outermost value, so wrappers must stay in the slice. */
    private final int mostWrappers;

    private final boolean arraysStayWhole;
    private final @Nullable FastJsonReader fastJson;
    private int at;
    private boolean inArray;

    /** The offset just past the array that is being sliced, and past any wrappers around it. */
    private int afterArray;

    /** With {@code readsIds}, plain cases are parsed while slicing, which saves parsing them again for their ids. */
    JsonSlicer(ByteText json, CasePointer pointer, boolean readsIds) {
        this.fastJson = readsIds && !pointer.isGiven() ? new FastJsonReader(Limits.LARGEST_MAX_SIZE) : null;
        this.json = json;
        this.mostWrappers = pointer.isGiven() ? 0 : Limits.JSON_NESTING;
        this.arraysStayWhole = pointer.startsWithIndex();
        this.at = json.start();
    }

    /** Whether some line opens an object, as in JSON lines whose first line is broken. */
    static boolean hasObjectLine(ByteText text) {
        for (int at = text.skipSpace(text.start()); at < text.end(); at = text.skipSpace(text.endOfLine(at))) {
            if (text.at(at) == '{') {
                return true;
            }
        }
        return false;
    }

    @Override
    public @Nullable Span next() {
        int from = json.skipSpace(at);
        if (from == json.end()) {
            return null;
        }
        if (inArray) {
            return nextElement(from);
        }
        int bracket = from;
        int wrappers = 0;
        for (; wrappers < mostWrappers && valueInWrapper(bracket) != BROKEN; wrappers++) {
            bracket = valueInWrapper(bracket);
        }
        afterArray = json.at(bracket) == '[' && !arraysStayWhole ? pastBraces(endOfCases(bracket), wrappers) : BROKEN;
        if (afterArray != BROKEN) {
            return nextElement(json.skipSpace(bracket + 1));
        }
        FastJsonReader.Extent plain = fastJson == null ? null : fastJson.extentOf(json, from);
        at = plain == null ? endOfSlice(from) : endOfSliceAfter(plain.end());
        return new Span(from, at, "", "", plain != null && plain.end() == at ? plain : null);
    }

    private Span nextElement(int from) {
        int to = endOfValue(from);
        int mark = json.skipSpace(to);
        inArray = json.at(mark) == ',';
        at = inArray ? mark + 1 : afterArray;
        // Keep brackets around an element that is not an object. Alone, it could be mistaken for contest text.
        return json.at(from) == '{' ? new Span(from, to) : new Span(from, to, "[", "]");
    }

    /** Returns where the first field's array or object starts, if the object may be a plain wrapper; else BROKEN. */
    private int valueInWrapper(int brace) {
        int quote = json.skipSpace(brace + 1);
        if (json.at(brace) != '{' || json.at(quote) != '"') {
            return BROKEN;
        }
        int colon = json.skipSpace(json.endOfString(quote));
        int value = json.skipSpace(colon + 1);
        boolean opens = json.at(colon) == ':' && ByteText.nesting(json.at(value)) > 0;
        return opens && Envelope.isPlainWrapper(json.stringAt(quote)) ? value : BROKEN;
    }

    private int pastBraces(int from, int count) {
        int offset = from;
        for (int left = count; left > 0 && offset != BROKEN; left--) {
            int brace = json.skipSpace(offset);
            offset = json.at(brace) == '}' ? brace + 1 : BROKEN;
        }
        return offset;
    }

    /** Returns the offset just past this array, if it is complete and holds an object; else BROKEN. */
    private int endOfCases(int bracket) {
        int mark = bracket;
        boolean anyObject = false;
        do {
            int from = json.skipSpace(mark + 1);
            int to = endOfValue(from);
            if (to == BROKEN) {
                return BROKEN;
            }
            anyObject |= json.at(from) == '{';
            mark = json.skipSpace(to);
        } while (json.at(mark) == ',');
        return anyObject && json.at(mark) == ']' ? mark + 1 : BROKEN;
    }

    private int endOfSlice(int from) {
        int first = json.at(from);
        int to = first == '{' || (first == '[' && arraysStayWhole) ? endOfValue(from) : BROKEN;
        if (to != BROKEN) {
            return endOfSliceAfter(to);
        }
        int lineEnd = json.endOfLine(from);
        if (first == '[' && json.skipSpace(from + 1) >= lineEnd) {
            return json.end(); // a broken multi-line array: its cases can't be told apart
        }
        // Following lines belong to this broken case until one opens a new object.
        int next = json.skipSpace(lineEnd);
        while ((first == '{' || first == '[') && next < json.end() && json.at(next) != '{') {
            lineEnd = json.endOfLine(next);
            next = json.skipSpace(lineEnd);
        }
        return lineEnd;
    }

    /** Text after a complete value on the same line belongs to its slice, unless it opens another object. */
    private int endOfSliceAfter(int value) {
        int next = json.skipSpace(value);
        int lineEnd = new ByteText(json.bytes(), value, next).endOfLine(value);
        return lineEnd < next || json.at(next) == '{' ? value : json.endOfLine(value);
    }

    private int endOfValue(int from) {
        int first = json.at(from);
        if (first != '{' && first != '[') {
            return first < 0 || first == ',' || first == ']' ? BROKEN : json.endOfScalar(from);
        }
        int depth = 0;
        int last = 0;
        boolean lineStart = false;
        for (int offset = from; offset < json.end(); ) {
            int b = json.at(offset);
            int wideSpace = b < 0x80 ? 0 : json.spaceAt(offset);
            offset = b == '"' ? json.endOfString(offset) : offset + Math.max(1, wideSpace);
            if (b <= ' ' || wideSpace > 0) {
                lineStart |= json.isLineBreak(offset - 1);
                continue;
            }
            if (b == '{' && lineStart && !canNest(last, depth)) {
                return BROKEN;
            }
            depth += ByteText.nesting(b);
            if (depth == 0) {
                return offset;
            }
            last = b;
            lineStart = false;
            for (; NumberArrayScanner.isAt(json, offset, depth); offset += Long.BYTES) {
                depth += NumberArrayScanner.nesting(json, offset);
                last = json.at(offset + Long.BYTES - 1);
            }
        }
        return BROKEN;
    }

    private static boolean canNest(int lastMark, int depth) {
        return (lastMark == ':' || lastMark == '[' || lastMark == ',') && depth < DEEPEST_LINE_START;
    }
}
