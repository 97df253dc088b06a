package notescaping.solver.document;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.envelope.Envelope;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.CaseList;
import notescaping.solver.read.Decoding;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.json.JsonCases;
import notescaping.solver.read.json.JsonString;
import notescaping.solver.read.json.JsonValue;
import notescaping.solver.read.json.PlainJson;
import notescaping.solver.read.pasted.Pasted;
import notescaping.solver.read.text.ContestText;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Reads a document in whichever notation it has. It reuses its buffers, and so serves one thread. */
public final class DocumentReader {
    /** Each try reads the document again, so one of ever larger buildings must not be followed to its end. */
    private static final int MOST_BOUNDS_TRIED = 100;

    /** Plain JSON nests this deep, and its reader does not count. */
    private static final int PLAIN_DEPTH = 4;

    private final int maxSize;
    private final PlainJson plainJson;

    public DocumentReader(int maxSize) {
        this.maxSize = maxSize;
        this.plainJson = new PlainJson(maxSize);
    }

    /** Throws a {@link Refusal} if the document is not valid. */
    public <T> List<T> read(byte @Nullable [] document, CaseFunction<T> each) {
        if (document == null) {
            throw Refusal.empty("the record has no value (a tombstone)");
        }
        return read(Decoding.decode(document), 0, Limits.DOCUMENT_BYTES, each);
    }

    /** With no decoding and no cleaning, so contest text may be of any size, and have any number of cases. */
    <T> void readAsItStands(Text text, CaseFunction<T> each, Consumer<T> then) {
        if (text.isJson()) {
            // The JSON readers may start over, so nothing is handed on until they are done.
            readClean(text, 0, Limits.DOCUMENT_BYTES, each).forEach(then);
        } else {
            // No file has more cases than bytes.
            new ContestText(text, maxSize).read(Limits.FILE_BYTES, each, then);
        }
    }

    /**
     * What reads as it stands is never cleaned, which keeps it quick.
     *
     * @param room how many more bytes may be unpacked from strings, while those around this text are still held
     */
    private <T> List<T> read(Text text, int depth, int room, CaseFunction<T> each) {
        try {
            return readClean(text, depth, room, each);
        } catch (Refusal refusal) {
            if (Pasted.isHtml(text)) {
                throw new Refusal(
                        ErrorCode.UNSUPPORTED_FORMAT,
                        "the document is HTML; send only the text that the page shows, as JSON or contest text");
            }
            // An envelope that has been read needs no cleaning, and each level trying twice would never end.
            Text cleaned = refusal.isWrapped() ? null : Pasted.clean(text);
            if (cleaned == null) {
                throw refusal;
            }
            try {
                return readClean(cleaned, depth, room, each);
            } catch (Refusal stillThere) {
                throw stillThere.seenIn(text);
            }
        }
    }

    private <T> List<T> readClean(Text text, int depth, int room, CaseFunction<T> each) {
        if (!text.isJson()) {
            return new ContestText(text, maxSize).read(each);
        }
        List<T> cases = depth + PLAIN_DEPTH <= Limits.JSON_NESTING ? plainJson.read(text, each) : null;
        return cases != null ? cases : JsonCases.read(text, depth, maxSize, each, value -> unwrap(value, room, each));
    }

    /** The cases in a string or an envelope; none, if it is neither. */
    private <T> List<T> unwrap(JsonValue value, int room, CaseFunction<T> each) {
        if (value.isString()) {
            return readString(value, room, each);
        }
        List<T> cases = new ArrayList<>();
        Envelope.open(
                value,
                content ->
                        CaseList.addAll(cases, CaseList.after(cases.size(), () -> readContent(content, room, each))));
        return cases;
    }

    private <T> List<T> readContent(JsonValue content, int room, CaseFunction<T> each) {
        if (content.isString()) {
            return readString(content, room, each);
        }
        if (!content.isObject() && !content.isArray()) {
            throw new Refusal(
                    ErrorCode.SYNTAX, content.where(), "the envelope holds " + content.quoted() + ", which is no case");
        }
        try {
            return readClean(content.text(), content.depth(), room, each);
        } catch (Refusal refusal) {
            throw refusal.within(content.json(), spot -> content.text().offsetOf(spot));
        }
    }

    private <T> List<T> readString(JsonValue value, int room, CaseFunction<T> each) {
        int left = room - (value.to() - value.from());
        if (left < 0 || value.depth() >= Limits.JSON_NESTING) {
            throw new Refusal(
                    ErrorCode.TOO_LARGE,
                    value.where(),
                    left < 0
                            ? "strings within strings add up to more than the limit of 64 MiB"
                            : "the JSON nests deeper than the limit of " + Limits.JSON_NESTING);
        }
        JsonString string = new JsonString(value);
        try {
            return read(Decoding.decode(string.bytes()), value.depth() + 1, left, each);
        } catch (Refusal refusal) {
            throw (string.isBase64() ? refusal.withHint("this string was read as base64") : refusal)
                    .within(
                            value.json(),
                            spot -> string.placeOf(
                                    Decoding.decode(string.bytes()).offsetOf(spot)));
        }
    }

    /**
     * Finds again the fault behind a rejection, of which a dead letter keeps only the code and the words. The bound on
     * sizes that was in force is not known: past the usual two, it is raised from each fault to the next.
     */
    public static Optional<Refusal> faultBehind(Outcome.Rejected rejected, byte[] document) {
        Stream<Optional<Refusal>> usual =
                Stream.of(Limits.DEFAULT_MAX_SIZE, Limits.LARGEST_MAX_SIZE).map(bound -> fault(document, bound));
        return first(usual, rejected)
                .or(() -> first(
                        Stream.iterate(
                                        fault(document, 2),
                                        Optional::isPresent,
                                        last -> faultPast(last.orElseThrow(), document))
                                .limit(MOST_BOUNDS_TRIED),
                        rejected));
    }

    private static Optional<Refusal> first(Stream<Optional<Refusal>> faults, Outcome.Rejected rejected) {
        return faults.flatMap(fault -> fault.flatMap(found -> found.behind(rejected)).stream())
                .findFirst();
    }

    private static Optional<Refusal> faultPast(Refusal last, byte[] document) {
        int size = last.size().orElse(0);
        return size > 2 && size <= Limits.LARGEST_MAX_SIZE ? fault(document, size) : Optional.empty();
    }

    private static Optional<Refusal> fault(byte[] document, int maxSize) {
        try {
            new DocumentReader(maxSize).read(document, (id, building) -> true);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal);
        }
    }
}
