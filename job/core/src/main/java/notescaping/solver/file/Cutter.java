package notescaping.solver.file;

import org.jspecify.annotations.Nullable;

/** Finds where a file's cases start and end, without judging them. */
interface Cutter {

    /** The next case's bytes, or null after the last. */
    @Nullable
    Cut next();

    /** A stretch of the file, and what must stand around it to make it a document. */
    record Cut(int from, int to, String prefix, String suffix) {
        Cut(int from, int to) {
            this(from, to, "", "");
        }
    }
}
