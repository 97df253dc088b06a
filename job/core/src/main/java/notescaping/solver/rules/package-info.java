/** What a valid building is. */
@NullMarked
package notescaping.solver.rules;

import org.jspecify.annotations.NullMarked;
