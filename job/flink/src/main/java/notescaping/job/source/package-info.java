/** The source, which reads the cases topic. Start at {@link notescaping.job.source.CasesSource}. */
@NullMarked
package notescaping.job.source;

import org.jspecify.annotations.NullMarked;
