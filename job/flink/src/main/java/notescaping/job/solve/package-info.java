/** The keyed operator, which gives each record its outcome. Start at {@link notescaping.job.solve.SolveOperator}. */
@NullMarked
package notescaping.job.solve;

import org.jspecify.annotations.NullMarked;
