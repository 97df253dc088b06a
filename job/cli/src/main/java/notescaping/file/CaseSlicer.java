package notescaping.file;

import notescaping.solver.read.fast.FastJsonReader;
import org.jspecify.annotations.Nullable;

/** Finds where each case of a file starts and ends, without validating it. */
interface CaseSlicer {

    /** Returns the next case's span, or null after the last. */
    @Nullable
    Span next();

    /**
     * A range of the file, and the text to put before and after it to make it a document of its own.
     *
     * @param plain set if {@link FastJsonReader} has already read the case, and so its id is known
     */
    record Span(int from, int to, String prefix, String suffix, FastJsonReader.@Nullable Extent plain) {
        Span(int from, int to, String prefix, String suffix) {
            this(from, to, prefix, suffix, null);
        }

        Span(int from, int to) {
            this(from, to, "", "");
        }
    }
}
