/** Replays dead letters, and finds out what became of them. */
@NullMarked
package notescaping.client.replay;

import org.jspecify.annotations.NullMarked;
