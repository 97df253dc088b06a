package notescaping.solver.read.fast;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static notescaping.solver.read.fast.JsonScanner.GIVE_UP;

import java.nio.ByteBuffer;
import java.util.Arrays;
import notescaping.solver.rules.FieldIndex;
import org.jspecify.annotations.Nullable;

/**
 * The orders of fields that objects have had, as a tree. A producer writes the same names each time, so the next field is
 * nearly always found by comparing a few words, and what its name means is worked out only once. A deciding field's value
 * counts as part of its name, so a Connect record's schema is passed by comparing it with the last one.
 */
final class FieldSequences {
    /** How deep a value that is passed over may nest. */
    static final int LEVELS = 12;

    /** Past this the tree is dropped, so that it does not grow with users' input. */
    private static final int MOST_BYTES = 256 << 10;

    private static final int NODE_BYTES = 256;
    private static final int LONGEST_VALUE = 32 << 10;
    private static final int MOST_FIELDS = 500;
    private static final int MOST_FOLLOWERS = 32;

    private final JsonScanner json;
    private Field root = new Field();
    private int bytes;

    /** A field, after the fields that came before it in its object. */
    static final class Field {
        final FieldRole role;

        /** Which of a ladder's five numbers it would be; else -1. */
        final int ladderIndex;

        /** The bytes from the brace or comma before it to its colon, or to the end of a deciding value. */
        final int length;

        private final @Nullable Field previous;
        private final String name;
        private final String value;
        private final ByteBuffer text;
        private final long[] words;
        private final long lastMask;
        private final boolean inCase;
        private final int count;
        private Field[] followers = new Field[0];
        private @Nullable Boolean holdsCase;

        private Field() {
            this(null, "", FieldRole.IGNORED, "", new byte[1]);
        }

        private Field(@Nullable Field previous, String name, FieldRole role, String value, byte[] text) {
            this.previous = previous;
            this.name = name;
            this.role = role;
            this.value = value;
            this.ladderIndex = FieldIndex.ofLadder(name);
            this.length = text.length;
            this.text = ByteBuffer.wrap(text);
            this.words = new long[(length + Long.BYTES - 1) / Long.BYTES];
            for (int i = 0; i < length; i++) {
                words[i / Long.BYTES] |= (text[i] & 0xFFL) << (Byte.SIZE * i);
            }
            this.lastMask = -1L >>> (-Byte.SIZE * length);
            this.inCase = role.isOfBuilding() || (previous != null && previous.inCase);
            this.count = previous == null ? 0 : previous.count + 1;
        }

        private boolean isAt(JsonScanner json, int at) {
            if (length > 4 * Long.BYTES) {
                return length <= json.end() - at
                        && json.bytes().slice(at, length).equals(text);
            }
            int last = words.length - 1;
            for (int i = 0; i < last; i++) {
                if (json.wordAt(at + i * Long.BYTES) != words[i]) {
                    return false;
                }
            }
            return (json.wordAt(at + last * Long.BYTES) & lastMask) == words[last];
        }

        /** See {@link ObjectOutline#holdsCase}, for an object that ends with this field. */
        boolean holdsCase() {
            if (holdsCase == null) {
                ObjectOutline outline = new ObjectOutline();
                for (Field field = this; field.previous != null; field = field.previous) {
                    outline.add(field.name, field.role, field.value);
                }
                holdsCase = outline.holdsCase();
            }
            return holdsCase;
        }
    }

    FieldSequences(JsonScanner json) {
        this.json = json;
    }

    /** Stands for an object that has had no field yet. */
    Field start() {
        if (bytes > MOST_BYTES) {
            root = new Field();
            bytes = 0;
        }
        return root;
    }

    /** Returns the field whose brace or comma is at this offset; null to give up. */
    @Nullable
    Field after(Field previous, int at) {
        for (Field follower : previous.followers) {
            if (follower.isAt(json, at) && (follower.role != FieldRole.DECIDING || endsValue(at + follower.length))) {
                return follower;
            }
        }
        return learn(previous, at);
    }

    /** The value 1 is not the value 12. */
    private boolean endsValue(int at) {
        return json.at(at) <= ',' || json.at(at) == '}';
    }

    private @Nullable Field learn(Field previous, int from) {
        int quote = json.space(from + 1);
        int colon = json.at(from) == (previous.count == 0 ? '{' : ',') ? json.name(quote) : GIVE_UP;
        if (colon == GIVE_UP || previous.count == MOST_FIELDS || bytes > 2 * MOST_BYTES) {
            return null;
        }
        String name = new String(json.copy(quote + 1, json.string(quote) - 1), US_ASCII);
        FieldRole role = FieldRole.of(name, previous.inCase);
        int end = role == FieldRole.DECIDING ? json.value(json.space(colon), LEVELS) : colon;
        if (end == GIVE_UP || end - from > LONGEST_VALUE) {
            return null;
        }
        Field field = new Field(previous, name, role, new String(json.copy(colon, end), UTF_8), json.copy(from, end));
        int kept = previous.followers.length % MOST_FOLLOWERS;
        previous.followers = Arrays.copyOf(previous.followers, kept + 1);
        previous.followers[kept] = field;
        bytes += NODE_BYTES + 3 * field.length;
        return field;
    }
}
