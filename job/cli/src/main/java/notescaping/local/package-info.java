/** Kafka and Flink inside this process, on loopback. Not an API. */
@NullMarked
package notescaping.local;

import org.jspecify.annotations.NullMarked;
