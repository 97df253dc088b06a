/** Removes what comes along with a document that was copied from a web page or a chat. */
@NullMarked
package notescaping.solver.read.pasted;

import org.jspecify.annotations.NullMarked;
