package notescaping.solver.read.fast;

import static notescaping.solver.read.fast.JsonScanner.GIVE_UP;

import java.nio.ByteBuffer;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.Digits;
import notescaping.solver.read.json.BoundedIntList;
import notescaping.solver.rules.BuildingArrays;

/**
 * Reads a building's numbers from JSON. A list may be inside a string, as a database's json column arrives, and there it
 * may have PostgreSQL's braces. Offsets are as in {@link JsonScanner}.
 */
public final class NumberReader {
    private final JsonScanner json;
    private final FieldSequences fields;
    private final CaseBuilder building;
    private final long[] ladder = new long[BuildingArrays.LADDER_SIZE];
    private int open = '[';
    private int close = ']';

    /** The last number that {@link #number} read. */
    private int number;

    public NumberReader(CaseBuilder building) {
        this(new JsonScanner(), building);
    }

    NumberReader(JsonScanner json, CaseBuilder building) {
        this.json = json;
        this.fields = new FieldSequences(json);
        this.building = building;
    }

    /** Reads a list that is the whole of a text, such as a string of Avro. Returns false if it gives up. */
    public boolean readList(FieldRole role, ByteText text) {
        json.open(text);
        int end = isList(role) ? listInString(role, text.start()) : GIVE_UP;
        json.close();
        return end == text.end();
    }

    private static boolean isList(FieldRole role) {
        return role == FieldRole.FLOOR_COSTS || role == FieldRole.LADDERS;
    }

    /** Reads the value of one of the building's four fields. */
    int read(FieldRole role, int from) {
        if (!isList(role)) {
            int end = number(from);
            building.add(role, number);
            return end;
        }
        if (json.at(from) != '"') {
            return list(role, from);
        }
        int end = listInString(role, from + 1);
        return end != GIVE_UP && json.at(end) == '"' ? end + 1 : GIVE_UP;
    }

    private int listInString(FieldRole role, int from) {
        json.inString = true;
        open = json.at(from) == '{' ? '{' : '[';
        close = open == '{' ? '}' : ']';
        int end = list(role, from);
        json.inString = false;
        open = '[';
        close = ']';
        return end;
    }

    private int list(FieldRole role, int from) {
        (role == FieldRole.LADDERS ? building.ladders : building.costs).clear();
        if (json.at(from) != open) {
            return GIVE_UP;
        }
        return role == FieldRole.LADDERS ? ladders(from + 1) : numbers(from + 1, building.costs);
    }

    private int ladders(int from) {
        for (int at = from; ; ) {
            at = usualLadders(json.space(at));
            if (json.at(at - 1) == close) {
                return json.expect(close, at);
            }
            int before = building.ladders.count();
            at = json.space(at);
            at = json.at(at) == open ? numbers(at + 1, building.ladders) : json.inString ? GIVE_UP : namedLadder(at);
            if (building.ladders.count() != before + BuildingArrays.LADDER_SIZE) {
                return GIVE_UP;
            }
            int next = json.expect(',', at);
            if (next == GIVE_UP) {
                return json.expect(close, at);
            }
            at = next;
        }
    }

    /**
     * The hot loop: reads ladders for as long as they are written exactly like "[1,2,3,4,5],", or with one space after
     * every comma. It ends before a ladder that is not, or just after a ladder that no comma follows.
     */
    private int usualLadders(int from) {
        int[] numbers = building.ladders.array();
        int kept = building.ladders.count();
        int start = from;
        ByteBuffer bytes = json.bytes();
        int lastWord = json.end() - Long.BYTES;
        int closing = close;
        boolean spaced = json.at(from + 2 + Digits.count(json.wordAt(from + 1))) == ' ';
        while (kept <= numbers.length - BuildingArrays.LADDER_SIZE && json.at(start) == open) {
            int at = start + 1;
            boolean plain = true;
            for (int i = 0; i < BuildingArrays.LADDER_SIZE; i++) {
                long word = at <= lastWord ? bytes.getLong(at) : json.wordAt(at);
                int count = Digits.count(word) & 7;
                boolean last = i == BuildingArrays.LADDER_SIZE - 1;
                plain &= isPlainNumber(word, count) && Digits.after(word, count) == (last ? closing : ',');
                numbers[kept + i] = Digits.value(word, count);
                at += count + 1;
                if (spaced && !last) {
                    plain &= json.at(at++) == ' ';
                }
            }
            int next = json.at(at);
            if (!plain || (next != ',' && next != close)) {
                break;
            }
            kept += BuildingArrays.LADDER_SIZE;
            start = next == close ? at : spaced && json.at(at + 1) == ' ' ? at + 2 : at + 1;
        }
        building.ladders.filledTo(kept);
        return start;
    }

    private int namedLadder(int from) {
        FieldSequences.Field field = fields.start();
        int seen = 0;
        int at = from;
        do {
            field = fields.after(field, at);
            if (field == null || (field.ladderIndex >= 0 && (seen >> field.ladderIndex & 1) != 0)) {
                return GIVE_UP;
            }
            at = json.space(at + field.length);
            if (field.ladderIndex >= 0) {
                at = number(at);
                ladder[field.ladderIndex] = number;
                seen |= 1 << field.ladderIndex;
            } else if (field.role != FieldRole.DECIDING) {
                at = json.value(at, FieldSequences.LEVELS);
            }
            at = at == GIVE_UP ? GIVE_UP : json.space(at);
        } while (at != GIVE_UP && json.at(at) != '}');
        if (at == GIVE_UP || Integer.bitCount(seen) != ladder.length) {
            return GIVE_UP;
        }
        building.addLadder(ladder);
        return at + 1;
    }

    /** Reads from just inside a list to just past it. */
    private int numbers(int from, BoundedIntList numbers) {
        for (int at = from; ; ) {
            at += json.at(at) == ' ' ? 1 : 0;
            long word = json.wordAt(at);
            int count = Digits.count(word);
            if (isPlainNumber(word, count) && Digits.after(word, count) == ',') {
                numbers.add(Digits.value(word, count));
                at += count + 1;
                continue;
            }
            int end = number(json.space(at));
            numbers.add(number);
            at = json.expect(',', end);
            if (at == GIVE_UP) {
                return json.expect(close, end);
            }
        }
    }

    /** Reads 5, 5.0 or "5". The caller checks that the value ends there. */
    private int number(int from) {
        boolean quoted = json.at(from) == '"' && !json.inString;
        int at = quoted ? from + 1 : from;
        long word = json.wordAt(at);
        int count = Digits.count(word);
        if (!isPlainNumber(word, count)) {
            return GIVE_UP;
        }
        number = Digits.value(word, count);
        at += count + (Digits.after(word, count) == '.' && json.at(at + count + 1) == '0' ? 2 : 0);
        return !quoted ? at : json.at(at) == '"' ? at + 1 : GIVE_UP;
    }

    /** JSON allows no leading zero, and no valid number is 0. */
    private static boolean isPlainNumber(long word, int count) {
        return (count & 7) != 0 && (byte) word != '0';
    }
}
