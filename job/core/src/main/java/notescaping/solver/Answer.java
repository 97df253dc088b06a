package notescaping.solver;

import org.jspecify.annotations.Nullable;

/**
 * One case's solution, with its id.
 *
 * @param id the id that the case gave itself; null if it has none
 * @param solution the cheapest way up, or the fact that there is none
 */
public record Answer(@Nullable String id, Solution solution) {}
