package notescaping.client;

import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Whoever wants to hear how a long task is going. */
public record Observer(ObjLongConsumer<String> progress, Consumer<String> notice) {
    public void count(String what, long count) {
        progress.accept(what, count);
    }

    public void tell(String message) {
        notice.accept(message);
    }
}
