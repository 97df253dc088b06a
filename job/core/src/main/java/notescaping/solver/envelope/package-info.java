/** Finds the document inside an envelope, or at the pointer of --case-at. */
@NullMarked
package notescaping.solver.envelope;

import org.jspecify.annotations.NullMarked;
