/** Reads contest text. */
@NullMarked
package notescaping.solver.read.text;

import org.jspecify.annotations.NullMarked;
