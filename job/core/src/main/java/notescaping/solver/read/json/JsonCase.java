package notescaping.solver.read.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.Spot;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Where;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Limits;
import notescaping.solver.rules.Plan;
import notescaping.solver.rules.Rules;
import notescaping.solver.rules.Slot;
import notescaping.solver.rules.Violation;
import org.jspecify.annotations.Nullable;

/** Reads one JSON value as a case. Fields come in any order, so the bounds are checked at its end. */
final class JsonCase {
    /** Repeats among unknown fields are looked for in this many, which bounds the memory they can take. */
    private static final int UNKNOWN_NAMES_KEPT = 1000;

    private final int caseNumber;
    private final int maxSize;
    private final Set<String> names = new HashSet<>();
    private final Map<Field, JsonValue> values = new EnumMap<>(Field.class);
    private final Map<Field, JsonValue> resembling = new EnumMap<>(Field.class);
    private final Numbers costs;
    private final Numbers ladders;
    private JsonCursor cursor;
    private @Nullable String id;
    private @Nullable String resemblingId;
    private @Nullable Violation sought;
    private int floors;
    private int rooms;

    JsonCase(JsonCursor cursor, int caseNumber, int maxSize) {
        this.cursor = cursor;
        this.caseNumber = caseNumber;
        this.maxSize = maxSize;
        this.costs = new Numbers(maxSize);
        this.ladders = new Numbers(maxSize * Plan.LADDER_SIZE);
    }

    /** The one case; or of a string, or an object with none of a case's fields, the cases wrapped in it. */
    <T> List<T> read(CaseFunction<T> each, Function<JsonValue, List<T>> wrapped) throws IOException {
        int start = cursor.offset();
        if (cursor.parser().hasToken(JsonToken.VALUE_STRING)) {
            JsonValue string = cursor.skipValue();
            string.check();
            return wrapped.apply(string);
        }
        expect(JsonToken.START_OBJECT, "a case must be an object");
        while (cursor.next() == JsonToken.FIELD_NAME) {
            readField(cursor.parser().currentName());
        }
        List<T> within = values.keySet().stream().allMatch(Field.ID::equals)
                ? wrapped.apply(cursor.valueFrom(start))
                : List.of();
        if (!within.isEmpty()) {
            return within;
        }
        for (Field field : Field.ALL) {
            JsonValue standIn = resembling.get(field);
            if (standIn != null && values.putIfAbsent(field, standIn) == null) {
                readAgain(field);
            }
            if (field != Field.ID && !values.containsKey(field)) {
                throw new Refusal(
                        ErrorCode.MISSING_FIELD,
                        here().pointing(cursor.json().spot(start)),
                        field.jsonName() + " is missing or null; a case needs floors, rooms, floorCosts and ladders");
            }
        }
        return List.of(each.apply(id != null ? id : resemblingId, build()));
    }

    private void readField(String name) throws IOException {
        Field field = Field.named(name);
        if (field != null && Field.onlyResembles(name)) {
            readResembling(field, name);
            return;
        }
        String known = field == null ? name : field.jsonName();
        if (names.contains(known)) {
            throw repeated(here(), name);
        }
        if (field != null || names.size() < UNKNOWN_NAMES_KEPT) {
            names.add(known);
        }
        if (cursor.next() == JsonToken.VALUE_NULL || field == null) {
            cursor.parser().skipChildren();
            return;
        }
        int from = cursor.offset();
        readValue(field);
        values.put(field, cursor.valueFrom(from));
    }

    private void readResembling(Field field, String name) throws IOException {
        if (resembling.containsKey(field)) {
            throw repeated(here(), name);
        }
        cursor.next();
        if (field == Field.ID && resemblingId == null && cursor.atStringOrNumber()) {
            resemblingId = cursor.id();
        }
        JsonValue value = cursor.skipValue();
        if (field != Field.ID && !value.isNull()) {
            resembling.put(field, value);
        }
    }

    private void readValue(Field field) throws IOException {
        switch (field) {
            case ID -> id = readId();
            case FLOORS -> floors = readNumber(Slot.FLOORS);
            case ROOMS -> rooms = readNumber(Slot.ROOMS);
            case FLOOR_COSTS -> readCosts();
            case LADDERS -> readLadders();
        }
    }

    private void readAgain(Field field) throws IOException {
        try (JsonCursor again = JsonCursor.over(requireNonNull(values.get(field)))) {
            cursor = again;
            cursor.next();
            readValue(field);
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
        costs.clear();
        while (cursor.next() != JsonToken.END_ARRAY) {
            costs.add(readNumber(Slot.cost(costs.count())));
        }
    }

    private void readLadders() throws IOException {
        expect(JsonToken.START_ARRAY, "ladders must be an array of ladders");
        ladders.clear();
        while (cursor.next() != JsonToken.END_ARRAY) {
            if (cursor.parser().hasToken(JsonToken.START_OBJECT)) {
                readNamedLadder(ladders.count());
            } else {
                readLadder(ladders.count());
            }
        }
    }

    private void readLadder(int first) throws IOException {
        expect(JsonToken.START_ARRAY, "a ladder must be an array of 5 numbers, or an object that names them");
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

    private void readNamedLadder(int first) throws IOException {
        int start = cursor.offset();
        int[] numbers = new int[Plan.LADDER_SIZE];
        int seen = 0;
        while (cursor.next() == JsonToken.FIELD_NAME) {
            String name = cursor.parser().currentName();
            int index = Slot.ofLadder(name);
            if (index >= 0 && (seen >> index & 1) != 0) {
                throw repeated(Where.inCase(caseNumber, Slot.ladderNumber(first)), name);
            }
            if (cursor.next() != JsonToken.VALUE_NULL && index >= 0) {
                numbers[index] = readNumber(Slot.ladderNumber(first + index));
                seen |= 1 << index;
            }
            cursor.parser().skipChildren();
        }
        for (int index = 0; index < numbers.length; index++) {
            if ((seen >> index & 1) == 0) {
                Slot missing = Slot.ladderNumber(first + index);
                throw new Refusal(
                        ErrorCode.MISSING_FIELD,
                        Where.inCase(caseNumber, missing).pointing(cursor.json().spot(start)),
                        missing.name()
                                + " is missing or null; a ladder needs fromFloor, fromRoom, toFloor, toRoom and healthGain");
            }
            ladders.add(numbers[index]);
        }
    }

    private int readNumber(Slot slot) throws IOException {
        if (sought != null && sought.slot().equals(slot)) {
            throw Refusal.of(sought, caseNumber, Printable.brief(cursor.written()), cursor.spot());
        }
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

    private Plan build() throws IOException {
        try {
            Rules.checkSizes(floors, rooms, ladders.count() / Plan.LADDER_SIZE, maxSize);
            if (costs.count() != floors) {
                throw new Refusal(
                        ErrorCode.COUNT_MISMATCH,
                        here().pointing(spotOf(Field.FLOOR_COSTS)),
                        "floorCosts has " + costs.count() + " numbers, but needs one for each of the " + floors
                                + " floors");
            }
            return new Plan(rooms, costs.toArray(), ladders.toArray());
        } catch (Violation violation) {
            // Good input need not pay for keeping each number's offset: the field is read again, as far as this one.
            Field field = violation.slot().field();
            sought = violation;
            readAgain(field);
            throw Refusal.of(violation, caseNumber, Integer.toString(violation.value()), spotOf(field));
        }
    }

    private Spot spotOf(Field field) {
        return cursor.json().spot(requireNonNull(values.get(field)).from());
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

    private Refusal repeated(Where where, String name) {
        return syntax(where, "the field " + Printable.quoted(name) + " is repeated; give it once");
    }

    private Refusal syntax(Where where, String what) {
        return new Refusal(ErrorCode.SYNTAX, where.at(cursor.spot()), what);
    }

    private Where here() {
        return Where.inCase(caseNumber);
    }
}
