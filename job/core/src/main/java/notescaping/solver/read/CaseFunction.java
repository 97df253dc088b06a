package notescaping.solver.read;

import notescaping.solver.rules.BuildingArrays;
import org.jspecify.annotations.Nullable;

/** Receives each case as soon as it is read, so that a document's buildings are never all in memory at once. */
public interface CaseFunction<T> {
    T apply(@Nullable String id, BuildingArrays building);
}
