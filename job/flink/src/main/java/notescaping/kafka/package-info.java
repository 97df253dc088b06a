/** The topics, headers and client settings that the job and the commands share. Not an API. */
@NullMarked
package notescaping.kafka;

import org.jspecify.annotations.NullMarked;
