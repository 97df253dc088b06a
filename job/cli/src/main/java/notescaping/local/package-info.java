/** Kafka and Flink inside this process, on loopback. */
@NullMarked
package notescaping.local;

import org.jspecify.annotations.NullMarked;
