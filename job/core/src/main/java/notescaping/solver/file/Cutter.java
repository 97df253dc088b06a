package notescaping.solver.file;

import notescaping.solver.read.json.PlainJson;
import org.jspecify.annotations.Nullable;

/** Finds where each case of a file starts and ends, without validating it. */
interface Cutter {

    /** Returns the next case's span, or null after the last. */
    @Nullable
    Cut next();

    /**
     * A range of the file, and the text to put before and after it to make it a document of its own.
     *
     * @param plain set if {@link FastJsonReader} has already read the case, and so its id is known
     */
    record Cut(int from, int to, String prefix, String suffix, PlainJson.@Nullable Extent plain) {
        Cut(int from, int to, String prefix, String suffix) {
            this(from, to, prefix, suffix, null);
        }

        Cut(int from, int to) {
            this(from, to, "", "");
        }
    }
}
