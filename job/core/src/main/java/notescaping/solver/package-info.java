/** The library's API. Start at {@link notescaping.solver.Solver}. No other package is an API. */
@NullMarked
package notescaping.solver;

import org.jspecify.annotations.NullMarked;
