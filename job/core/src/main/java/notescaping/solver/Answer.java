package notescaping.solver;

import org.jspecify.annotations.Nullable;

/** One case's solution, with the id that the case gave itself, if any. */
public record Answer(@Nullable String id, Solution solution) {}
