package notescaping.solver.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentReader;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.Decoding;
import notescaping.solver.read.Position;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Registries;
import notescaping.solver.read.Text;
import notescaping.solver.read.json.JsonCases;
import notescaping.solver.read.pasted.Pasted;
import notescaping.solver.read.text.Outline;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/**
 * An input file, sliced into one document for each case, so that a bad case does not spoil the others. A file that
 * can't be sliced is a single slice, which the solver then rejects with the reason. It is not thread-safe.
 */
public final class CaseFile implements Iterable<Piece> {
    private final Name name;
    private final CasePointer pointer;
    private final Text text;
    private final boolean binary;
    private final Outcome.@Nullable Rejected refusal;
    private final DocumentReader idReader;
    private Thresholds thresholds = Thresholds.DEFAULT;
    private Position position;

    /** The file's path as the user gave it, and its last element. */
    private record Name(String path, String last) {}

    private CaseFile(Name name, CasePointer pointer, Text text, boolean binary, Outcome.@Nullable Rejected refusal) {
        this.name = name;
        this.pointer = pointer;
        this.text = text;
        this.binary = binary;
        this.refusal = refusal;
        this.idReader = new DocumentReader(Limits.LARGEST_MAX_SIZE, pointer);
        this.position = new Position(text);
    }

    public static CaseFile read(Path file) throws IOException {
        return read(file, CasePointer.NONE);
    }

    /** Reads a file. The solver of its slices must use the same pointer. */
    public static CaseFile read(Path file, CasePointer pointer) throws IOException {
        Name name = new Name(file.toString(), String.valueOf(file.getFileName()));
        try {
            return of(name, pointer, Spool.of(file));
        } catch (Refusal refusal) {
            return refused(name, refusal);
        }
    }

    public static CaseFile read(String name, InputStream in) throws IOException {
        return read(name, in, CasePointer.NONE);
    }

    /** Reads the stream to its end. Cases with no id get one made from {@code name}. */
    public static CaseFile read(String name, InputStream in, CasePointer pointer) throws IOException {
        try {
            return of(new Name(name, name), pointer, Spool.of(in));
        } catch (Refusal refusal) {
            return refused(new Name(name, name), refusal);
        }
    }

    private static CaseFile refused(Name name, Refusal refusal) {
        return new CaseFile(name, CasePointer.NONE, Text.of(new byte[0]), true, refusal.advised());
    }

    private static CaseFile of(Name name, CasePointer pointer, ByteBuffer bytes) throws IOException {
        Text raw = Text.of(bytes);
        Charset wide = Decoding.wideCharset(raw);
        Text narrow = wide == null ? raw : Text.of(Spool.toUtf8(bytes.duplicate(), wide));
        try {
            return new CaseFile(name, pointer, Decoding.unwrap(narrow), false, null);
        } catch (Refusal unsupported) {
            return new CaseFile(name, pointer, raw, true, null);
        }
    }

    CaseFile with(Thresholds others) {
        thresholds = others;
        return this;
    }

    Thresholds thresholds() {
        return thresholds;
    }

    /** Returns the file's bytes, if it is a single value in Confluent's wire format. */
    public Optional<byte[]> prefixedValue() {
        Text raw = Text.of(text.bytes());
        return raw.end() <= Limits.DOCUMENT_BYTES && Registries.confluentId(raw) > 0
                ? Optional.of(raw.copy(0, raw.end()))
                : Optional.empty();
    }

    /** Returns this file with its Avro or Protobuf value replaced by the decoded JSON. */
    public CaseFile decodedTo(byte[] json) {
        return new CaseFile(name, pointer, Text.of(json), false, null);
    }

    /** Returns this file as a single slice whose outcome is the given rejection. */
    public CaseFile rejectedAs(Outcome.Rejected why) {
        return new CaseFile(name, pointer, Text.of(new byte[0]), true, why);
    }

    public int length() {
        return text.end() - text.start();
    }

    private Piece whole() {
        return new Piece(this, 1, new Cutter.Cut(text.start(), text.end()));
    }

    @Override
    public Iterator<Piece> iterator() {
        return iterator(false);
    }

    /**
     * Iterates over the same slices, but reads each one's id while slicing, which saves a second pass for
     * {@code publish}.
     */
    public Iterable<Piece> withIds() {
        return () -> iterator(true);
    }

    private Iterator<Piece> iterator(boolean readsIds) {
        if (binary) {
            return List.of(whole()).iterator();
        }
        if (!text.isJson() && Outline.fitsPlainly(text)) {
            return pieces(new TextCutter(text));
        }
        Text cleaned = cleaned();
        if (cleaned != null) {
            return new CaseFile(name, pointer, cleaned, false, null)
                    .with(thresholds)
                    .cut(readsIds);
        }
        return cut(readsIds);
    }

    /** Cleaning copies the file, so it is only tried on files that are no larger than a record may be. */
    private @Nullable Text cleaned() {
        return length() > thresholds.caseBytes() || Pasted.isHtml(text) ? null : Pasted.clean(text);
    }

    private Iterator<Piece> cut(boolean readsIds) {
        if (!text.isJson() && Outline.fits(text)) {
            return pieces(new TextCutter(text));
        }
        return text.isJson() || (JsonCutter.hasObjectLine(text) && !Pasted.isHtml(text))
                ? pieces(new JsonCutter(text, pointer, readsIds))
                : List.of(whole()).iterator();
    }

    private Iterator<Piece> pieces(Cutter cutter) {
        return new Iterator<>() {
            private Cutter.@Nullable Cut next = cutter.next();
            private int place;

            @Override
            public boolean hasNext() {
                return next != null;
            }

            @Override
            public Piece next() {
                if (next == null) {
                    throw new NoSuchElementException();
                }
                Piece piece = new Piece(CaseFile.this, ++place, next);
                next = cutter.next();
                return piece;
            }
        };
    }

    /** Returns the id of the case in a JSON slice, or null. An envelope's own id does not count. */
    @Nullable
    String idIn(byte[] document) {
        try {
            List<Optional<String>> ids = idReader.read(document, (id, building) -> Optional.ofNullable(id));
            return ids.size() == 1 ? ids.get(0).orElse(null) : null;
        } catch (Refusal refusal) {
            return refusal.isWrapped() ? null : JsonCases.idOf(Text.of(document));
        }
    }

    /** Returns the default id of the case with this number, as in "a.txt#3". */
    String idOf(int place) {
        return name.last() + "#" + place;
    }

    String path() {
        return name.path();
    }

    public CasePointer pointer() {
        return pointer;
    }

    boolean isBinary() {
        return binary;
    }

    Text text() {
        return text;
    }

    Outcome.@Nullable Rejected refusal() {
        return refusal;
    }

    /**
     * Returns the line and column at an offset. Callers mostly ask in file order, so the lines are counted only once.
     */
    Position positionOf(int offset) {
        if (offset < position.offset()) {
            position = new Position(text);
        }
        position.advanceTo(offset);
        return position;
    }
}
