/** Keeps users' text from acting on a terminal, a log or a header. */
@NullMarked
package notescaping.printable;

import org.jspecify.annotations.NullMarked;
