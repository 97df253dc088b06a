package notescaping.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Names a case that gave itself no id. */
public final class Ids {
    private Ids() {}

    /** The record's key, where that is text; else where the record stood. */
    public static String of(byte @Nullable [] key, Origin origin) {
        if (key == null) {
            return origin.toString();
        }
        String text = new String(key, UTF_8);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            // A serialized number is mostly zero bytes, which are UTF-8 too.
            if (Character.isISOControl(c) && c != '\t' && c != '\n' && c != '\r') {
                return origin.toString();
            }
        }
        return text.indexOf('\ufffd') < 0 || Arrays.equals(text.getBytes(UTF_8), key) ? text : origin.toString();
    }
}
