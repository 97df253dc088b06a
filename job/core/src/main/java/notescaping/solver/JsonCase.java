package notescaping.solver;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one JSON object as a case. Fields come in any order, so the bounds are checked at its end. */
final class JsonCase {
    /** Repeats among unknown fields are looked for in this many, which bounds the memory they can take. */
    private static final int UNKNOWN_NAMES_KEPT = 1000;

    private final JsonCursor cursor;
    private final int caseNumber;
    private final int maxSize;
    private final Set<String> names = new HashSet<>();
    private final Map<Field, Integer> offsets = new EnumMap<>(Field.class);
    private final Numbers costs;
    private final Numbers ladders;
    private @Nullable String id;
    private int floors;
    private int rooms;

    JsonCase(JsonCursor cursor, int caseNumber, int maxSize) {
        this.cursor = cursor;
        this.caseNumber = caseNumber;
        this.maxSize = maxSize;
        this.costs = new Numbers(maxSize);
        this.ladders = new Numbers(maxSize * Building.LADDER_SIZE);
    }

    <T> T read(CaseFunction<T> each) throws IOException {
        int start = cursor.offset();
        expect(JsonToken.START_OBJECT, "a case must be an object");
        while (cursor.next() == JsonToken.FIELD_NAME) {
            readField(cursor.parser().currentName());
        }
        for (Field field : Field.ALL) {
            if (field != Field.ID && !offsets.containsKey(field)) {
                throw new Refusal(
                        ErrorCode.MISSING_FIELD,
                        "case " + caseNumber + ": " + field.jsonName()
                                + " is missing or null; a case needs floors, rooms, floorCosts and ladders",
                        cursor.json().spot(start));
            }
        }
        return each.apply(id, build());
    }

    private void readField(String name) throws IOException {
        Field field = Field.named(name);
        String known = field == null ? name : field.jsonName();
        if (names.contains(known)) {
            throw syntax("case " + caseNumber, "the field " + Printable.quoted(name) + " is repeated; give it once");
        }
        if (field != null || names.size() < UNKNOWN_NAMES_KEPT) {
            names.add(known);
        }
        if (cursor.next() == JsonToken.VALUE_NULL || field == null) {
            cursor.parser().skipChildren();
            return;
        }
        offsets.put(field, cursor.offset());
        switch (field) {
            case ID -> id = readId();
            case FLOORS -> floors = readNumber(Slot.FLOORS);
            case ROOMS -> rooms = readNumber(Slot.ROOMS);
            case FLOOR_COSTS -> readCosts();
            case LADDERS -> readLadders();
        }
    }

    private String readId() throws IOException {
        if (!cursor.atStringOrNumber()) {
            throw wrongType("id must be a string or a number");
        }
        String text = cursor.id();
        if (text == null) {
            throw new Refusal(
                    ErrorCode.TOO_LARGE,
                    "case " + caseNumber + ": id is longer than the limit of " + Limits.ID_CHARACTERS + " characters",
                    cursor.spot());
        }
        return text;
    }

    private void readCosts() throws IOException {
        expect(JsonToken.START_ARRAY, "floorCosts must be an array of numbers");
        while (cursor.next() != JsonToken.END_ARRAY) {
            costs.add(readNumber(Slot.cost(costs.count())));
        }
    }

    private void readLadders() throws IOException {
        expect(JsonToken.START_ARRAY, "ladders must be an array of ladders");
        while (cursor.next() != JsonToken.END_ARRAY) {
            expect(JsonToken.START_ARRAY, "a ladder must be an array of 5 numbers");
            int first = ladders.count();
            int count = 0;
            for (; cursor.next() != JsonToken.END_ARRAY; count++) {
                ladders.add(readNumber(Slot.ladderNumber(first + Math.min(count, Building.LADDER_SIZE - 1))));
            }
            if (count != Building.LADDER_SIZE) {
                throw new Refusal(
                        ErrorCode.COUNT_MISMATCH,
                        Slot.ladderNumber(first).where(caseNumber) + ": it has " + count
                                + " numbers, but needs 5: fromFloor, fromRoom, toFloor, toRoom, healthGain",
                        cursor.spot());
            }
        }
    }

    private int readNumber(Slot slot) throws IOException {
        long value = cursor.wholeNumber();
        if (!WholeNumber.isValid(value)) {
            String written = cursor.written();
            String complaint = WholeNumber.complaint(written.replace("\"", ""), value);
            // A value nested past the limit, or broken inside, is the graver fault.
            Refusal refusal = syntax(
                    slot.where(caseNumber), slot.name() + " is " + Printable.quoted(written) + ", which " + complaint);
            cursor.parser().skipChildren();
            throw refusal;
        }
        return (int) value;
    }

    private Building build() {
        try {
            Rules.checkSizes(floors, rooms, ladders.count() / Building.LADDER_SIZE, maxSize);
            if (costs.count() != floors) {
                throw new Refusal(
                        ErrorCode.COUNT_MISMATCH,
                        "case " + caseNumber + ": floorCosts has " + costs.count()
                                + " numbers, but needs one for each of the " + floors + " floors",
                        cursor.json().spot(offsetOf(Field.FLOOR_COSTS)));
            }
            return new Building(rooms, costs.toArray(), ladders.toArray());
        } catch (Violation violation) {
            throw locate(violation);
        }
    }

    /** Reads the field again, as far as the number at fault: good input need not pay for keeping its offsets. */
    private Refusal locate(Violation violation) {
        Slot slot = violation.slot();
        Text json = cursor.json();
        int start = offsetOf(slot.field());
        if (slot.equals(Slot.LADDERS)) {
            return violation.in(caseNumber, json.spot(start));
        }
        int at = start;
        for (int passed = 0; ; passed++) {
            while (json.at(at) <= ' ' || "[],".indexOf(json.at(at)) >= 0) {
                at++;
            }
            int end = json.endOfScalar(at);
            if (passed == slot.index()) {
                return violation.in(caseNumber, Printable.brief(json.glimpse(at, end)), json.spot(at));
            }
            at = end;
        }
    }

    private int offsetOf(Field field) {
        return requireNonNull(offsets.get(field));
    }

    private void expect(JsonToken token, String rule) throws IOException {
        if (!cursor.parser().hasToken(token)) {
            throw wrongType(rule);
        }
    }

    private Refusal wrongType(String rule) throws IOException {
        Refusal refusal = syntax("case " + caseNumber, rule + ", but this is " + Printable.quoted(cursor.written()));
        cursor.parser().skipChildren();
        return refusal;
    }

    private Refusal syntax(String where, String what) {
        Spot spot = cursor.spot();
        return new Refusal(ErrorCode.SYNTAX, where + ", " + spot.lineAndColumn() + ": " + what, spot);
    }
}
