package notescaping.solver.read.fast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static notescaping.solver.read.fast.JsonScanner.GIVE_UP;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.rules.BuildingArrays;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A fast reader for JSON as programs and databases usually write it, bare or in an envelope. On anything else, valid or
 * not, it gives up, and {@code JacksonReader} reads the document from the start. It is written by hand because it is
 * several times faster: see docs/performance.md. Offsets are as in {@link JsonScanner}.
 */
public final class FastJsonReader {
    /** As for a change event in a CloudEvent in a Connect record. */
    private static final int MOST_ENVELOPES = 3;

    /** The deepest JSON that it reads: an array, the envelopes, a case, its ladders, one of them, and a value in that. */
    public static final int DEPTH = 1 + MOST_ENVELOPES + 3 + FieldSequences.LEVELS;

    private final JsonScanner json = new JsonScanner();
    private final FieldSequences fields = new FieldSequences(json);
    private final CaseBuilder building;
    private final NumberReader numbers;

    public FastJsonReader(int maxSize) {
        this.building = new CaseBuilder(maxSize);
        this.numbers = new NumberReader(json, building);
    }

    /** Returns the document's cases, or null if it gives up. */
    public <T> @Nullable List<T> read(ByteText text, CaseFunction<T> each) {
        json.open(text);
        try {
            return readCases(text, each);
        } finally {
            json.close();
        }
    }

    /** Where a bare case ends, and its own id if it has one. Its numbers have not been checked. */
    public record Extent(int end, @Nullable String id) {}

    /** Reads only the case that starts at this offset. Returns null if it gives up. */
    public @Nullable Extent extentOf(ByteText text, int from) {
        json.open(text);
        int end = readObject(json.space(from), 0);
        json.close();
        return end == GIVE_UP ? null : new Extent(end, building.id());
    }

    private <T> @Nullable List<T> readCases(ByteText text, CaseFunction<T> each) {
        List<T> cases = new ArrayList<>(1);
        int at = json.space(text.start());
        boolean array = json.at(at) == '[';
        do {
            at = readObject(array ? json.space(at + 1) : at, MOST_ENVELOPES);
            BuildingArrays read = at == GIVE_UP || cases.size() == Limits.CASES ? null : building.build();
            if (read == null) {
                return null;
            }
            cases.add(each.apply(building.id(), read));
            at = json.space(at);
        } while (json.at(at) == (array ? ',' : '{'));
        at = array ? json.expect(']', at) : at;
        return at != GIVE_UP && json.space(at) == text.end() ? Collections.unmodifiableList(cases) : null;
    }

    /** A payload is read where it stands. Only at the object's end is it known whether that was right. */
    private int readObject(int from, int envelopesLeft) {
        FieldSequences.Field field = fields.start();
        boolean envelope = false;
        int idFrom = 0;
        int idTo = 0;
        int at = from;
        do {
            field = fields.after(field, at);
            if (field == null || field.role == FieldRole.UNUSUAL) {
                return GIVE_UP;
            }
            at = json.space(at + field.length);
            if (field.role.isOfBuilding()) {
                at = numbers.read(field.role, at);
            } else if (field.role == FieldRole.PAYLOAD) {
                envelope = true;
                at = envelopesLeft == 0 ? GIVE_UP : readObject(at, envelopesLeft - 1);
            } else if (field.role == FieldRole.ID) {
                idFrom = at;
                at = json.value(at, 0);
                idTo = at;
            } else if (field.role == FieldRole.IGNORED) {
                at = json.value(at, FieldSequences.LEVELS);
            }
            at = at == GIVE_UP ? GIVE_UP : json.space(at);
        } while (at != GIVE_UP && json.at(at) != '}');
        return at != GIVE_UP && field.holdsCase() && takeId(idFrom, idTo, envelope) ? at + 1 : GIVE_UP;
    }

    /** Returns false if it is not sure to be a valid id. An envelope's own id must be one too, but is not the case's. */
    private boolean takeId(int from, int to, boolean envelope) {
        int first = from == to ? 'n' : json.at(from);
        if (first == 't' || first == 'f' || to - from > Limits.ID_CHARACTERS) {
            return false;
        }
        if (!envelope) {
            int quotes = first == '"' ? 1 : 0;
            building.id(first == 'n' ? null : unescaped(new String(json.copy(from + quotes, to - quotes), UTF_8)));
        }
        return true;
    }

    private static String unescaped(String text) {
        if (text.indexOf('\\') < 0) {
            return text;
        }
        StringBuilder plain = new StringBuilder();
        for (int at = 0; at < text.length(); ) {
            char c = text.charAt(at++);
            if (c != '\\') {
                plain.append(c);
            } else if (text.charAt(at) == 'u') {
                plain.append((char) HexFormat.fromHexDigits(text, at + 1, at + 5));
                at += 5;
            } else {
                plain.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(text.charAt(at++))));
            }
        }
        return plain.toString();
    }
}
