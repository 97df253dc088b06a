/** The stage that writes results and dead letters. */
@NullMarked
package notescaping.job.sink;

import org.jspecify.annotations.NullMarked;
