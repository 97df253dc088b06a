package notescaping.solver.document;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import notescaping.solver.Outcome;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Decoding;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.json.JsonCases;
import notescaping.solver.read.json.PlainJson;
import notescaping.solver.read.text.ContestText;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Reads a document in whichever notation it has. It reuses its buffers, and so serves one thread. */
public final class DocumentReader {
    /** Each try reads the document again, so one of ever larger buildings must not be followed to its end. */
    private static final int MOST_BOUNDS_TRIED = 100;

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
        Text text = Decoding.decode(document);
        if (!text.isJson()) {
            return new ContestText(text, maxSize).read(each);
        }
        List<T> cases = plainJson.read(text, each);
        return cases != null ? cases : JsonCases.read(text, maxSize, each);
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
