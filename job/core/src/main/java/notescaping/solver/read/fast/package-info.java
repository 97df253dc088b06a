/** The fast way in: reads the usual forms of a valid case, and gives up on anything else. It never reports a fault. */
@NullMarked
package notescaping.solver.read.fast;

import org.jspecify.annotations.NullMarked;
