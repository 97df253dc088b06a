/** Checks that each record has exactly one outcome. Start at {@link notescaping.client.audit.Audit}. */
@NullMarked
package notescaping.client.audit;

import org.jspecify.annotations.NullMarked;
