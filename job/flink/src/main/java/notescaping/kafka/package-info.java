/** Asks a Kafka cluster, and explains its failures. */
@NullMarked
package notescaping.kafka;

import org.jspecify.annotations.NullMarked;
