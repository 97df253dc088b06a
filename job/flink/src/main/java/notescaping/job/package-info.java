/**
 * The graph, its checks, and the serializers whose names savepoints hold. Start at {@link notescaping.job.EscapeJob}.
 */
@NullMarked
package notescaping.job;

import org.jspecify.annotations.NullMarked;
