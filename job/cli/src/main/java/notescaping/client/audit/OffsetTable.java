package notescaping.client.audit;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import notescaping.record.TopicPartitionOffset;

/** One byte for each offset of the cases topic, in pages, so that fifty million records need fifty megabytes. */
final class OffsetTable {
    private static final int PAGE_BITS = 12;
    private static final int PAGE = 1 << PAGE_BITS;

    private final Map<Integer, Map<Long, byte[]>> partitions = new TreeMap<>();

    /** An offset whose byte is not 0. */
    record Entry(int partition, long offset, int value) {}

    int get(TopicPartitionOffset record) {
        byte[] page = partitions.getOrDefault(record.partition(), Map.of()).get(record.offset() >> PAGE_BITS);
        return page == null ? 0 : page[(int) record.offset() & (PAGE - 1)];
    }

    void set(TopicPartitionOffset record, int value) {
        partitions.computeIfAbsent(record.partition(), partition -> new HashMap<>())
                        .computeIfAbsent(record.offset() >> PAGE_BITS, number -> new byte[PAGE])[
                        (int) record.offset() & (PAGE - 1)] =
                (byte) value;
    }

    /** Visits the entries in order of partition and offset. */
    void forEach(IntPredicate wanted, Consumer<Entry> each) {
        partitions.forEach((partition, pages) -> new TreeMap<>(pages).forEach((number, page) -> {
            for (int i = 0; i < PAGE; i++) {
                if (page[i] != 0 && wanted.test(page[i])) {
                    each.accept(new Entry(partition, number << PAGE_BITS | i, page[i]));
                }
            }
        }));
    }
}
