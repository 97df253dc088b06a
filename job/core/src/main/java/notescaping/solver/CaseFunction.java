package notescaping.solver;

import org.jspecify.annotations.Nullable;

/** Takes each case as it is read, so that a document's buildings are never all in memory. */
interface CaseFunction<T> {
    T apply(@Nullable String id, Building building);
}
