package notescaping.kafka;

import notescaping.record.RecordLimit;

/** What matters here of a topic's settings. */
public record TopicSettings(String topic, RecordLimit limit, boolean compacted) {}
