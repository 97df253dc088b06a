/** Finds the outcome of one id, and the case that it answers. */
@NullMarked
package notescaping.client.lookup;

import org.jspecify.annotations.NullMarked;
