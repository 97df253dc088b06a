/** What makes a building valid, and the limits on input. */
@NullMarked
package notescaping.solver.rules;

import org.jspecify.annotations.NullMarked;
