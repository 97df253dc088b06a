/** The Flink job. Start at {@link notescaping.job.EscapeJob}. Not an API: its interface is its options and its topics. */
@NullMarked
package notescaping.job;

import org.jspecify.annotations.NullMarked;
