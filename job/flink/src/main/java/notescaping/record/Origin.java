package notescaping.record;

/** Where a record stands in its topic. */
public record Origin(String topic, int partition, long offset) {

    /** As in "escape-cases-0@41": the id of a case that has neither an id nor a key. */
    @Override
    public String toString() {
        return topic + "-" + partition + "@" + offset;
    }
}
