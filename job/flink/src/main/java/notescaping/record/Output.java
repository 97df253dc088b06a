package notescaping.record;

import java.util.List;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** A result or a dead letter on its way to its topic. Nothing changes one once it is made. */
public record Output(String topic, byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {}
