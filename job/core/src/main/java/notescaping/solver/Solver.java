package notescaping.solver;

import java.util.List;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Solves buildings, and documents of them in JSON or contest text.
 *
 * <p>A solver reuses its buffers, which grow to fit the largest building seen. Keep one for each thread.
 */
public final class Solver {
    private final DocumentSolver documents;

    /** A solver for buildings within the contest's bounds. */
    public Solver() {
        this(Limits.DEFAULT_MAX_SIZE);
    }

    /** A solver that accepts buildings of up to {@code maxSize} floors, rooms and ladders. */
    public Solver(int maxSize) {
        this(maxSize, "");
    }

    /** The same, for documents whose cases stand in a wrapper at this JSON Pointer; empty for none. */
    public Solver(int maxSize, String caseAt) {
        if (maxSize < 2 || maxSize > Limits.LARGEST_MAX_SIZE) {
            throw new IllegalArgumentException(
                    "maxSize is " + maxSize + ", but must be from 2 to " + Limits.LARGEST_MAX_SIZE);
        }
        this.documents = new DocumentSolver(maxSize, new CasePointer(caseAt));
    }

    public Solution solve(Building building) {
        return documents.solve(building.arrays());
    }

    /** Reads, checks and solves every case of a document. No bytes make it throw. */
    public Outcome solve(byte @Nullable [] document) {
        return documents.solve(document, InvalidDocumentException::plain);
    }

    /**
     * The buildings of a document. Unlike {@link #solve(byte[])}, it takes one of more than 64 MiB.
     *
     * @throws IllegalArgumentException with the rejection's message, if the document is not valid
     */
    public List<Building> read(byte[] document) {
        try {
            return documents.reader().read(document, (id, arrays) -> new Building(arrays));
        } catch (InvalidDocumentException fault) {
            throw new IllegalArgumentException(fault.plain().message(), fault);
        }
    }
}
