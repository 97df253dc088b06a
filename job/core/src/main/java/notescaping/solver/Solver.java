package notescaping.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves buildings, and documents of them in JSON or contest text.
 *
 * <p>A solver reuses its buffers, which grow to fit the largest building seen. Keep one for each thread.
 */
public final class Solver {
    private final int maxSize;
    private final Sweep sweep = new Sweep();
    private final PlainJson plainJson;

    /** A solver for buildings within the contest's bounds. */
    public Solver() {
        this(Limits.DEFAULT_MAX_SIZE);
    }

    /** A solver that allows a document's buildings this many floors, rooms and ladders. */
    public Solver(int maxSize) {
        if (maxSize < 2 || maxSize > Limits.LARGEST_MAX_SIZE) {
            throw new IllegalArgumentException(
                    "maxSize is " + maxSize + ", but must be from 2 to " + Limits.LARGEST_MAX_SIZE);
        }
        this.maxSize = maxSize;
        this.plainJson = new PlainJson(maxSize);
    }

    public Solution solve(Building building) {
        return sweep.solve(building);
    }

    /** Reads, checks and solves every case of a document. No bytes make it throw. */
    public Outcome solve(byte @Nullable [] document) {
        if (document != null && document.length > Limits.DOCUMENT_BYTES) {
            return Outcome.Rejected.tooLarge(document.length);
        }
        try {
            return new Outcome.Solved(read(document, (id, building) -> new Answer(id, sweep.solve(building))));
        } catch (Refusal refusal) {
            return refusal.rejected();
        }
    }

    /**
     * The buildings of a document.
     *
     * @throws IllegalArgumentException with the rejection's message, if the document is not valid
     */
    public List<Building> read(byte[] document) {
        try {
            return read(document, (id, building) -> building);
        } catch (Refusal refusal) {
            throw new IllegalArgumentException(refusal.rejected().message(), refusal);
        }
    }

    private <T> List<T> read(byte @Nullable [] document, CaseFunction<T> each) {
        if (document == null) {
            throw Refusal.empty("the record has no value (a tombstone)");
        }
        Text text = Decoding.decode(document);
        if (!text.isJson()) {
            return new ContestText(text, maxSize).read(each);
        }
        List<T> cases = plainJson.read(text, each);
        return cases != null ? cases : JsonCases.read(text, maxSize, each);
    }
}
