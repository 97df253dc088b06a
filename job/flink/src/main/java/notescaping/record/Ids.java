package notescaping.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Names a case that gave itself no id. */
public final class Ids {
    private Ids() {}

    /** The record's key, where that is UTF-8; else where the record stood. */
    public static String of(byte @Nullable [] key, Origin origin) {
        if (key == null) {
            return origin.toString();
        }
        String text = new String(key, UTF_8);
        boolean isUtf8 = text.indexOf('\ufffd') < 0 || Arrays.equals(text.getBytes(UTF_8), key);
        return isUtf8 ? text : origin.toString();
    }
}
