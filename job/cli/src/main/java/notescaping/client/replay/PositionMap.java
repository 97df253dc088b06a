package notescaping.client.replay;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import notescaping.record.TopicPartitionOffset;

/** Maps records' positions to positions in one topic. Millions must fit a small heap, so it holds small pages of longs. */
final class PositionMap {
    private static final int PAGE_BITS = 5;
    private static final int PARTITION_BITS = 20;

    private final Map<TopicPartitionOffset, long[]> pages = new HashMap<>();
    private String topic = "";

    void put(TopicPartitionOffset key, TopicPartitionOffset value) {
        topic = value.topic();
        pages.computeIfAbsent(key.at(key.offset() >> PAGE_BITS), first -> new long[1 << PAGE_BITS])[slotOf(key)] =
                (value.offset() << PARTITION_BITS | value.partition()) + 1;
    }

    Optional<TopicPartitionOffset> get(TopicPartitionOffset key) {
        long[] page = pages.get(key.at(key.offset() >> PAGE_BITS));
        long packed = page == null ? -1 : page[slotOf(key)] - 1;
        return packed < 0
                ? Optional.empty()
                : Optional.of(new TopicPartitionOffset(
                        topic, (int) packed & ((1 << PARTITION_BITS) - 1), packed >> PARTITION_BITS));
    }

    private static int slotOf(TopicPartitionOffset key) {
        return (int) key.offset() & ((1 << PAGE_BITS) - 1);
    }
}
