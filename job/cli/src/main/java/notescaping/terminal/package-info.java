/** Prints for a person or a pipe, and opens the files named on the command line. */
@NullMarked
package notescaping.terminal;

import org.jspecify.annotations.NullMarked;
