/** The stage that reads the cases topic. */
@NullMarked
package notescaping.job.source;

import org.jspecify.annotations.NullMarked;
