/** Reads JSON. */
@NullMarked
package notescaping.solver.read.json;

import org.jspecify.annotations.NullMarked;
