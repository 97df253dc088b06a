/** The envelopes that producers put around a document. */
@NullMarked
package notescaping.solver.envelope;

import org.jspecify.annotations.NullMarked;
