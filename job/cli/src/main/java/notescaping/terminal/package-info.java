/** Input and output for a person or a pipe. */
@NullMarked
package notescaping.terminal;

import org.jspecify.annotations.NullMarked;
