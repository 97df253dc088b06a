/** Publishes and reads records for the commands. It prints nothing. */
@NullMarked
package notescaping.client;

import org.jspecify.annotations.NullMarked;
