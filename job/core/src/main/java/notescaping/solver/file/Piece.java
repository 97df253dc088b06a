package notescaping.solver.file;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Optional;
import notescaping.solver.Outcome;
import notescaping.solver.Spot;
import notescaping.solver.document.DocumentReader;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.Position;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Where;
import org.jspecify.annotations.Nullable;

/** One case of a {@link CaseFile}, not yet read or validated. Any thread may solve it. */
public final class Piece {
    private final CaseFile file;
    private final int place;
    private final Cutter.Cut cut;

    Piece(CaseFile file, int place, Cutter.Cut cut) {
        this.file = file;
        this.place = place;
        this.cut = cut;
    }

    /** Returns the case's own id, even if the rest of it is invalid; else the default id, as in "a.txt#3". */
    public String id() {
        String own = tooLarge().isEmpty() ? ownId() : null;
        return own != null ? own : idByPlace();
    }

    private @Nullable String ownId() {
        if (cut.plain() != null) {
            return cut.plain().id();
        }
        int first = file.text().at(cut.from());
        return first == '{' || first == '"' ? file.idIn(document()) : null;
    }

    /** Returns the default id, for a case that is known to have none of its own. */
    public String idByPlace() {
        return file.idOf(place);
    }

    /** The path of its file, as the user gave it. */
    public String path() {
        return file.path();
    }

    public Outcome solve(DocumentSolver solver) {
        Optional<Outcome.Rejected> tooLarge = tooLarge();
        return tooLarge.isPresent() ? tooLarge.get() : solver.solve(document());
    }

    /** Returns a rejection if the slice is too large to read or send, or if its whole file was rejected. */
    public Optional<Outcome.Rejected> tooLarge() {
        return length() > file.thresholds().caseBytes()
                ? Optional.of(Outcome.Rejected.tooLarge(length()))
                : Optional.ofNullable(file.refusal());
    }

    public CasePointer pointer() {
        return file.pointer();
    }

    /** Returns a copy of the case as a document of its own. Check {@link #tooLarge} first. */
    public byte[] document() {
        if (cut.prefix().isEmpty()) {
            return file.text().copy(cut.from(), cut.to());
        }
        ByteBuffer document = ByteBuffer.allocate(length());
        return document.put(cut.prefix().getBytes(US_ASCII))
                .put(file.text().bytes().slice(cut.from(), cut.to() - cut.from()))
                .put(cut.suffix().getBytes(US_ASCII))
                .array();
    }

    /** The rejection of {@link #document}, with its case, line and column counted in the file instead. */
    public Outcome.Rejected inFile(Outcome.Rejected rejected) {
        if (tooLarge().isPresent()) {
            return rejected;
        }
        return DocumentReader.faultBehind(rejected, document(), file.pointer())
                .map(this::inFile)
                .map(Refusal::advised)
                .orElse(rejected);
    }

    private Refusal inFile(Refusal fault) {
        Where where = fault.where();
        Spot spot = where.spot();
        int caseNumber = where.caseNumber() == 1 ? place : where.caseNumber();
        Refusal moved = fault.movedTo(
                new Where(caseNumber, where.owner(), spot == null ? null : inFile(spot), where.spelled()));
        return cut.from() == file.text().start() && cut.to() == file.text().end() ? moved : moved.inPart();
    }

    private Spot inFile(Spot spot) {
        Position start = file.positionOf(cut.from());
        boolean ownLine = cut.prefix().endsWith("\n");
        int line = spot.line() - (ownLine ? 1 : 0);
        int shift =
                line > 1 ? 0 : start.column() - 1 - (ownLine ? 0 : cut.prefix().length());
        return new Spot(start.line() + line - 1, spot.column() + shift, spot.before(), spot.after());
    }

    public int length() {
        return cut.prefix().length() + cut.to() - cut.from() + cut.suffix().length();
    }
}
