/** Joins parts into documents, in keyed state. */
@NullMarked
package notescaping.job.upload;

import org.jspecify.annotations.NullMarked;
