/**
 * Finds the cheapest way up a building. Start at {@link notescaping.solver.Solver}.
 *
 * <p>One package holds the sweep and the readers, so that they can share a building's arrays without making them public.
 */
@NullMarked
package notescaping.solver;

import org.jspecify.annotations.NullMarked;
