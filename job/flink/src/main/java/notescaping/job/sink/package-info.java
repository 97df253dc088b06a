/** The sink, which writes results and dead letters. Start at {@link notescaping.job.sink.OutcomesSink}. */
@NullMarked
package notescaping.job.sink;

import org.jspecify.annotations.NullMarked;
