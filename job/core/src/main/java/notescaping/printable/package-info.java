/** Escapes users' text before it goes to a terminal, a log or a header. */
@NullMarked
package notescaping.printable;

import org.jspecify.annotations.NullMarked;
