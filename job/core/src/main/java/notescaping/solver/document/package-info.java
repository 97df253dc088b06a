/** Solves a document: picks its reader, and runs the sweep on each case. */
@NullMarked
package notescaping.solver.document;

import org.jspecify.annotations.NullMarked;
