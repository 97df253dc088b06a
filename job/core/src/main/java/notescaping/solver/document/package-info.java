/** Answers a document: picks its reader, and sweeps each case. */
@NullMarked
package notescaping.solver.document;

import org.jspecify.annotations.NullMarked;
