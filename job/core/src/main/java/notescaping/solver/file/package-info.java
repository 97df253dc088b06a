/** Cuts a file into its cases. */
@NullMarked
package notescaping.solver.file;

import org.jspecify.annotations.NullMarked;
