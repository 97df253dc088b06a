/** Publishes, reads and replays records. It prints nothing. */
@NullMarked
package notescaping.client;

import org.jspecify.annotations.NullMarked;
