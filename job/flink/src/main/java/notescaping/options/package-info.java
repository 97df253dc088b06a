/** Turns flags into settings. */
@NullMarked
package notescaping.options;

import org.jspecify.annotations.NullMarked;
