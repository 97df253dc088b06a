package notescaping.client;

import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Receives progress counts and messages from a long task. */
public record ProgressListener(ObjLongConsumer<String> progress, Consumer<String> notice) {
    public void count(String what, long count) {
        progress.accept(what, count);
    }

    public void report(String message) {
        notice.accept(message);
    }
}
