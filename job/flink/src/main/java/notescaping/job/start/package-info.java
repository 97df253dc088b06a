/** Decides where the job starts reading, at every start. Start at {@code StartingOffsets}. */
@NullMarked
package notescaping.job.start;

import org.jspecify.annotations.NullMarked;
