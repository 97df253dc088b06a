/** What comes along with a document that was copied from a page or a chat. */
@NullMarked
package notescaping.solver.read.pasted;

import org.jspecify.annotations.NullMarked;
