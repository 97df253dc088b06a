/** The algorithm. It knows no format. */
@NullMarked
package notescaping.solver.sweep;

import org.jspecify.annotations.NullMarked;
