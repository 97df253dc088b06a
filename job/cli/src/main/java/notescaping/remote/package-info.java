/**
 * Submits and stops the job on a Flink session cluster, through its REST API. Start at
 * {@link notescaping.remote.Submission}.
 */
@NullMarked
package notescaping.remote;

import org.jspecify.annotations.NullMarked;
