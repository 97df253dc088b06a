package notescaping.solver.file;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.envelope.CasePointer;

/** Solves a file's slices on several threads, and delivers the outcomes in file order. It bounds the work in flight. */
public final class Workers implements AutoCloseable {
    /** The most input in flight at once. A single larger batch runs alone. */
    private static final int MOST_BYTES = 32 << 20;

    /** The heap that one thread may need for a building of the largest size. */
    private static final long HEAP_A_THREAD = 256 << 20;

    private final int threads;
    private final ThreadLocal<DocumentSolver> solvers;
    private final ExecutorService pool;
    private final BiConsumer<Piece, Outcome> each;
    private final Deque<Batch> underWay = new ArrayDeque<>();
    private long bytesUnderWay;

    private record Batch(List<Piece> pieces, long bytes, CompletableFuture<List<Outcome>> outcomes) {}

    public Workers(int threads, int maxSize, BiConsumer<Piece, Outcome> each) {
        this(threads, maxSize, CasePointer.NONE, each);
    }

    public Workers(int threads, int maxSize, CasePointer pointer, BiConsumer<Piece, Outcome> each) {
        this.threads = threads;
        this.solvers = ThreadLocal.withInitial(() -> new DocumentSolver(maxSize, pointer));
        this.pool = Executors.newFixedThreadPool(threads);
        this.each = each;
    }

    /**
     * One thread for each core, as far as the heap allows. The thread that slices and prints can feed at most eight.
     */
    public static int threadsToUse() {
        Runtime java = Runtime.getRuntime();
        return (int) Math.max(1, Math.min(Math.min(8, java.availableProcessors()), java.maxMemory() / HEAP_A_THREAD));
    }

    /** Solves the file. Every outcome is delivered on the calling thread before this returns. */
    public void solve(CaseFile file) {
        List<Piece> pieces = new ArrayList<>();
        long bytes = 0;
        for (Piece piece : file) {
            pieces.add(piece);
            bytes += piece.length();
            if (bytes >= file.thresholds().batchBytes()) {
                start(pieces, bytes);
                pieces = new ArrayList<>();
                bytes = 0;
            }
        }
        start(pieces, bytes);
        while (!underWay.isEmpty()) {
            finishFirst();
        }
    }

    private void start(List<Piece> pieces, long bytes) {
        while (underWay.size() > 2 * threads || (!underWay.isEmpty() && bytesUnderWay + bytes > MOST_BYTES)) {
            finishFirst();
        }
        bytesUnderWay += bytes;
        underWay.add(new Batch(pieces, bytes, CompletableFuture.supplyAsync(() -> outcomesOf(pieces), pool)));
    }

    private List<Outcome> outcomesOf(List<Piece> pieces) {
        DocumentSolver solver = solvers.get();
        List<Outcome> outcomes = new ArrayList<>(pieces.size());
        for (Piece piece : pieces) {
            outcomes.add(piece.solve(solver));
        }
        return outcomes;
    }

    private void finishFirst() {
        Batch batch = underWay.removeFirst();
        List<Outcome> outcomes = batch.outcomes().join();
        bytesUnderWay -= batch.bytes();
        for (int i = 0; i < outcomes.size(); i++) {
            each.accept(batch.pieces().get(i), outcomes.get(i));
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
