/** The stage that gives each record its outcome. */
@NullMarked
package notescaping.job.solve;

import org.jspecify.annotations.NullMarked;
