/** Parses command-line options into settings. */
@NullMarked
package notescaping.options;

import org.jspecify.annotations.NullMarked;
