/** Judges whether each record has exactly one outcome. */
@NullMarked
package notescaping.client.audit;

import org.jspecify.annotations.NullMarked;
