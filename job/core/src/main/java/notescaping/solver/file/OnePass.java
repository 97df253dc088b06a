package notescaping.solver.file;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import notescaping.solver.Solution;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.text.Outline;
import org.jspecify.annotations.Nullable;

/**
 * Answers a file that is one valid document as it stands, with no cutting and no copy. A fault anywhere calls for cutting
 * after all, so the lines are held back until the end. Then they come in blocks, to be printed one after another.
 */
public final class OnePass {
    /** For a smaller file, the compiler needs the other cores. */
    private static final int WORTH_SHARING = 16 << 20;

    /** A case of fewer bytes takes longer to cut out than to solve. */
    private static final int WORTH_CUTTING = 256;

    private static final int BLOCK_CHARACTERS = 64 << 10;

    /** No more than an eighth of the heap is held back. */
    private long room = Runtime.getRuntime().maxMemory() / 8;

    private final List<String> blocks = new ArrayList<>();
    private final StringBuilder block = new StringBuilder();
    private int count;

    private OnePass() {}

    /** Each case's answer; or null, if the file must be cut, or {@link Workers} on this many threads would be quicker. */
    public static @Nullable List<String> answers(CaseFile file, DocumentSolver solver, int threads) {
        boolean pays = threads == 1
                || file.length() < WORTH_SHARING
                || (!file.text().isJson() && new Outline(file.text()).casesLeft() > file.length() / WORTH_CUTTING);
        return pays ? new OnePass().read(file, solver, (place, solution) -> solution.answer()) : null;
    }

    /** A line made from each case's id and solution; or null. JSON must be cut to tell which cases share a document. */
    public static @Nullable List<String> named(
            CaseFile file, DocumentSolver solver, BiFunction<String, Solution, String> line) {
        return file.length() < WORTH_SHARING && !file.text().isJson()
                ? new OnePass().read(file, solver, (place, solution) -> line.apply(file.idOf(place), solution))
                : null;
    }

    private @Nullable List<String> read(
            CaseFile file, DocumentSolver solver, BiFunction<Integer, Solution, String> line) {
        // The JSON readers need the heap.
        if (file.isBinary() || (file.text().isJson() && file.text().bytes().isDirect())) {
            return null;
        }
        try {
            solver.solveAsItStands(file.text(), solution -> add(line.apply(++count, solution)));
        } catch (Refusal refusal) {
            return null;
        }
        blocks.add(block.toString());
        return blocks;
    }

    private void add(String line) {
        block.append(line).append('\n');
        if (block.length() >= BLOCK_CHARACTERS) {
            room -= block.length();
            if (room < 0) {
                // No user sees this: it ends the pass, and the file is cut instead.
                throw Refusal.tooManyCases();
            }
            blocks.add(block.toString());
            block.setLength(0);
        }
    }
}
