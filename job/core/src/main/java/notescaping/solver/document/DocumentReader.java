package notescaping.solver.document;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import notescaping.solver.ErrorCode;
import notescaping.solver.Spot;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.envelope.Envelope;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.CaseList;
import notescaping.solver.read.DocumentDecoder;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.fast.FastJsonReader;
import notescaping.solver.read.json.JacksonReader;
import notescaping.solver.read.json.JsonFields;
import notescaping.solver.read.json.JsonString;
import notescaping.solver.read.json.JsonValue;
import notescaping.solver.read.json.Nesting;
import notescaping.solver.read.pasted.PasteCleaner;
import notescaping.solver.read.text.ContestTextReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cases of a document: decodes its bytes, unwraps any envelope, and picks the reader for JSON or contest
 * text. It reuses its buffers, so it is not thread-safe.
 */
public final class DocumentReader {
    private final int maxSize;
    private final CasePointer pointer;
    private final FastJsonReader fastJson;
    private final int fastDepth;

    public DocumentReader(ReadOptions options) {
        this(options, FastJsonReader.DEPTH);
    }

    /** For tests that compare the fast reader with the full one. */
    public static DocumentReader withoutFastReader(ReadOptions options) {
        return new DocumentReader(options, Integer.MAX_VALUE);
    }

    private DocumentReader(ReadOptions options, int fastDepth) {
        this.fastDepth = fastDepth;
        this.maxSize = options.maxSize();
        this.pointer = options.caseAt();
        this.fastJson = new FastJsonReader(maxSize);
    }

    /** Applies {@code each} to every case. Throws {@link InvalidDocumentException} if the document is not valid. */
    public <T> List<T> read(byte @Nullable [] document, CaseFunction<T> each) {
        if (document == null) {
            throw InvalidDocumentException.empty("the record has no value (a tombstone)")
                    .as(InvalidDocumentException.Event.DELETE);
        }
        return read(DocumentDecoder.decode(document), Nesting.NONE, pointer, each);
    }

    /** Like {@link #read}, for text that needs no decoding and has no pasted extras. Any other is invalid. */
    public <T> List<T> readAsItStands(ByteText text, CaseFunction<T> each) {
        return readClean(text, Nesting.NONE, pointer, each);
    }

    public int maxSize() {
        return maxSize;
    }

    /** Tries the text as it is first, so that valid input never pays for {@link PasteCleaner}. */
    private <T> List<T> read(ByteText text, Nesting nesting, CasePointer at, CaseFunction<T> each) {
        try {
            return readClean(text, nesting, at, each);
        } catch (InvalidDocumentException fault) {
            if (PasteCleaner.isHtml(text)) {
                throw new InvalidDocumentException(
                        ErrorCode.UNSUPPORTED_FORMAT,
                        "the document is HTML; send only the text that the page shows, as JSON or contest text");
            }
            // A fault inside an envelope has had its retry. Retrying at every level too would take exponential time.
            ByteText cleaned = fault.isInEnvelope() ? null : PasteCleaner.clean(text);
            if (cleaned == null) {
                throw fault;
            }
            try {
                return readClean(cleaned, nesting, at, each);
            } catch (InvalidDocumentException stillThere) {
                // Take the excerpt from the original text.
                throw stillThere.mapSpot(spot -> text.spot(text.offsetOf(spot)));
            }
        }
    }

    private <T> List<T> readClean(ByteText text, Nesting nesting, CasePointer at, CaseFunction<T> each) {
        if (!text.isJson()) {
            return new ContestTextReader(text, maxSize).read(each);
        }
        if (at.isGiven()) {
            return readEach(add -> at.follow(text, nesting, add), each);
        }
        List<T> cases = nesting.levelsLeft() >= fastDepth ? fastJson.read(text, each) : null;
        return cases != null ? cases : JacksonReader.read(text, nesting, maxSize, each, value -> unwrap(value, each));
    }

    /** Returns the cases inside a string, an envelope or an object with a single field; for any other value, none. */
    private <T> List<T> unwrap(JsonValue value, CaseFunction<T> each) {
        if (value.isString()) {
            return readContent(value, each);
        }
        JsonFields fields = value.fields();
        return readEach(
                add -> {
                    if (!Envelope.open(value, fields, add)) {
                        fields.only().filter(DocumentReader::mayHoldCases).ifPresent(add);
                    }
                },
                each);
    }

    /** Returns the cases of every value that {@code search} passes to its consumer. */
    private <T> List<T> readEach(Consumer<Consumer<JsonValue>> search, CaseFunction<T> each) {
        List<T> cases = new ArrayList<>();
        search.accept(content ->
                CaseList.addAll(cases, CaseList.after(cases.size(), () -> readContent(content, each))));
        return Collections.unmodifiableList(cases);
    }

    /**
     * Whether a single field is worth unwrapping. For {"name":"east"}, "floors is missing" helps more than "east is not
     * a document".
     */
    private static boolean mayHoldCases(JsonValue value) {
        return value.isString()
                ? new JsonString(value).read((text, nesting) -> text.isJson() || text.listsNumbers())
                : value.isObject() || value.isArray();
    }

    private <T> List<T> readContent(JsonValue content, CaseFunction<T> each) {
        if (!content.isString() && !content.isObject() && !content.isArray()) {
            throw new InvalidDocumentException(
                    ErrorCode.SYNTAX,
                    content.location(),
                    "the envelope holds " + content.quoted() + ", which is not a case");
        }
        try {
            return content.isString()
                    ? new JsonString(content).read((text, nesting) -> read(text, nesting, CasePointer.NONE, each))
                    : content.read((text, nesting) -> readClean(text, nesting, CasePointer.NONE, each));
        } catch (InvalidDocumentException fault) {
            throw fault.inEnvelope();
        }
    }

    /** Returns the document's first fault, with its location as data; empty if the document is valid. */
    public Optional<InvalidDocumentException> findFault(byte[] document) {
        try {
            read(document, (id, building) -> true);
            return Optional.empty();
        } catch (InvalidDocumentException fault) {
            return Optional.of(fault);
        }
    }

    /** Returns the spot at a line and column, as the readers count them; empty if the document is not text. */
    public static Optional<Spot> spotAt(byte[] document, int line, int column) {
        try {
            ByteText decoded = DocumentDecoder.decode(document);
            ByteText text = decoded.isJson() ? DocumentDecoder.strictJson(decoded) : decoded;
            return Optional.of(text.spot(text.offsetOf(new Spot(line, column, "", ""))));
        } catch (InvalidDocumentException binary) {
            return Optional.empty();
        }
    }
}
