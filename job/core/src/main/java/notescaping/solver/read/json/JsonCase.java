package notescaping.solver.read.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.Where;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Limits;
import notescaping.solver.rules.Plan;
import notescaping.solver.rules.Rules;
import notescaping.solver.rules.Slot;
import notescaping.solver.rules.Violation;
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
        this.ladders = new Numbers(maxSize * Plan.LADDER_SIZE);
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
                        here().pointing(cursor.json().spot(start)),
                        field.jsonName() + " is missing or null; a case needs floors, rooms, floorCosts and ladders");
            }
        }
        return each.apply(id, build());
    }

    private void readField(String name) throws IOException {
        Field field = Field.named(name);
        String known = field == null ? name : field.jsonName();
        if (names.contains(known)) {
            throw syntax(here(), "the field " + Printable.quoted(name) + " is repeated; give it once");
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
                    here().pointing(cursor.spot()),
                    "id is longer than the limit of " + Limits.ID_CHARACTERS + " characters");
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
                ladders.add(readNumber(Slot.ladderNumber(first + Math.min(count, Plan.LADDER_SIZE - 1))));
            }
            if (count != Plan.LADDER_SIZE) {
                throw new Refusal(
                        ErrorCode.COUNT_MISMATCH,
                        Where.inCase(caseNumber, Slot.ladderNumber(first)).pointing(cursor.spot()),
                        "it has " + count + " numbers, but needs 5: fromFloor, fromRoom, toFloor, toRoom, healthGain");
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
                    Where.inCase(caseNumber, slot),
                    slot.name() + " is " + Printable.quoted(written) + ", which " + complaint);
            cursor.parser().skipChildren();
            throw refusal;
        }
        return (int) value;
    }

    private Plan build() {
        try {
            Rules.checkSizes(floors, rooms, ladders.count() / Plan.LADDER_SIZE, maxSize);
            if (costs.count() != floors) {
                throw new Refusal(
                        ErrorCode.COUNT_MISMATCH,
                        here().pointing(cursor.json().spot(offsetOf(Field.FLOOR_COSTS))),
                        "floorCosts has " + costs.count() + " numbers, but needs one for each of the " + floors
                                + " floors");
            }
            return new Plan(rooms, costs.toArray(), ladders.toArray());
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
            return Refusal.of(violation, caseNumber, Integer.toString(violation.value()), json.spot(start));
        }
        int at = start;
        for (int passed = 0; ; passed++) {
            while (json.at(at) <= ' ' || "[],".indexOf(json.at(at)) >= 0) {
                at++;
            }
            int end = json.endOfScalar(at);
            if (passed == slot.index()) {
                return Refusal.of(violation, caseNumber, Printable.brief(json.glimpse(at, end)), json.spot(at));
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
        Refusal refusal = syntax(here(), rule + ", but this is " + Printable.quoted(cursor.written()));
        cursor.parser().skipChildren();
        return refusal;
    }

    private Refusal syntax(Where where, String what) {
        return new Refusal(ErrorCode.SYNTAX, where.at(cursor.spot()), what);
    }

    private Where here() {
        return Where.inCase(caseNumber);
    }
}
