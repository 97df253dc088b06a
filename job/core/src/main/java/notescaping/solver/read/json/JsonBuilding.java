package notescaping.solver.read.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Map;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Where;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.read.json.JsonCursor.Step;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Plan;
import notescaping.solver.rules.Rules;
import notescaping.solver.rules.Slot;
import notescaping.solver.rules.Violation;
import org.jspecify.annotations.Nullable;

/**
 * Reads a case's numeric fields into a building. Two rules hold at every level: an object with a single field is read
 * as that field's value, and a string that holds an array is read as that array.
 */
final class JsonBuilding {
    private final int caseNumber;
    private final int maxSize;
    private final Numbers costs;
    private final Numbers ladders;
    private @Nullable Violation sought;
    private int floors;
    private int rooms;

    JsonBuilding(int caseNumber, int maxSize) {
        this.caseNumber = caseNumber;
        this.maxSize = maxSize;
        this.costs = new Numbers(maxSize);
        this.ladders = new Numbers(maxSize * Plan.LADDER_SIZE);
    }

    void read(JsonValue value, Field field) {
        JsonCursor.visit(value, cursor -> read(cursor, field));
    }

    void read(JsonCursor cursor, Field field) throws IOException {
        switch (field) {
            case FLOORS -> floors = readNumber(cursor, Slot.FLOORS);
            case ROOMS -> rooms = readNumber(cursor, Slot.ROOMS);
            case FLOOR_COSTS -> readCosts(cursor);
            case LADDERS -> readLadders(cursor);
            case ID -> throw new IllegalArgumentException("an id is no part of a building");
        }
    }

    private void readCosts(JsonCursor cursor) throws IOException {
        cursor.unwrap();
        if (opensArray(cursor, "floorCosts must be an array of numbers", this::readCosts)) {
            costs.clear();
            for (int depth = cursor.depth(); cursor.nextAt(depth) != JsonToken.END_ARRAY; ) {
                costs.add(readNumber(cursor, Slot.cost(costs.count())));
            }
        }
    }

    private void readLadders(JsonCursor cursor) throws IOException {
        cursor.unwrap();
        if (opensArray(cursor, "ladders must be an array of ladders", this::readLadders)) {
            ladders.clear();
            for (int depth = cursor.depth(); cursor.nextAt(depth) != JsonToken.END_ARRAY; ) {
                readLadder(cursor);
            }
        }
    }

    private void readLadder(JsonCursor cursor) throws IOException {
        cursor.unwrapUnless(name -> Slot.ofLadder(name) >= 0);
        if (cursor.parser().hasToken(JsonToken.START_OBJECT)) {
            readNamedLadder(cursor, ladders.count());
        } else if (opensArray(
                cursor, "a ladder must be an array of 5 numbers, or an object that names them", this::readLadder)) {
            readListedLadder(cursor, ladders.count());
        }
    }

    /**
     * Returns true if an array starts here. If a string holds the array instead, runs the step inside it and returns
     * false.
     */
    private boolean opensArray(JsonCursor cursor, String rule, Step step) throws IOException {
        if (cursor.parser().hasToken(JsonToken.START_ARRAY)) {
            String name = cursor.parser().currentName();
            if ("NS".equals(name) || "SS".equals(name)) {
                throw cursor.syntax(here(), name + " is a DynamoDB set, which keeps no order; store a list (L)");
            }
            return true;
        }
        JsonString string =
                cursor.parser().hasToken(JsonToken.VALUE_STRING) ? new JsonString(cursor.skipValue()) : null;
        if (string == null || !string.holdsJson()) {
            throw cursor.wrongType(here(), rule);
        }
        readInside(string, step);
        return false;
    }

    private void readInside(JsonString string, Step step) {
        try {
            string.read((text, nesting) -> JsonCursor.read(text, nesting, cursor -> {
                cursor.next();
                step.read(cursor);
                if (cursor.nextAt(0) != null) {
                    throw cursor.wrongType(here(), "the string must end after its array");
                }
                return text;
            }));
        } catch (Refusal refusal) {
            // Jackson's error names no case, and "not valid JSON" alone would confuse a user whose outer document is
            // valid.
            Where where = refusal.where();
            throw where.caseNumber() > 0
                    ? refusal
                    : refusal.movedTo(new Where(caseNumber, "", where.spot(), true))
                            .withHint("a string in place of an array is read as JSON");
        }
    }

    private void readListedLadder(JsonCursor cursor, int first) throws IOException {
        int count = 0;
        for (int depth = cursor.depth(); cursor.nextAt(depth) != JsonToken.END_ARRAY; count++) {
            ladders.add(readNumber(cursor, Slot.ladderNumber(first + Math.min(count, Plan.LADDER_SIZE - 1))));
        }
        if (count != Plan.LADDER_SIZE) {
            throw new Refusal(
                    ErrorCode.COUNT_MISMATCH,
                    inLadder(first).pointing(cursor.spot()),
                    "it has " + count + " numbers, but needs 5: fromFloor, fromRoom, toFloor, toRoom, healthGain");
        }
    }

    private void readNamedLadder(JsonCursor cursor, int first) throws IOException {
        int start = cursor.offset();
        int[] numbers = new int[Plan.LADDER_SIZE];
        int seen = 0;
        for (int depth = cursor.depth(); cursor.nextAt(depth) == JsonToken.FIELD_NAME; ) {
            String name = cursor.parser().currentName();
            int index = Slot.ofLadder(name);
            if (index >= 0 && (seen >> index & 1) != 0) {
                throw cursor.repeated(inLadder(first), name);
            }
            cursor.next();
            cursor.unwrap();
            if (index >= 0 && !cursor.atNull()) {
                numbers[index] = readNumber(cursor, Slot.ladderNumber(first + index));
                seen |= 1 << index;
            }
        }
        for (int index = 0; index < numbers.length; index++) {
            if ((seen >> index & 1) == 0) {
                throw MissingField.ofLadder(Slot.ladderNumber(first + index), cursor.valueFrom(start), inLadder(first));
            }
            ladders.add(numbers[index]);
        }
    }

    private int readNumber(JsonCursor cursor, Slot slot) throws IOException {
        cursor.unwrap();
        if (sought != null && sought.slot().equals(slot)) {
            throw Refusal.of(sought, caseNumber, Printable.brief(cursor.written()), cursor.spot());
        }
        long value = cursor.wholeNumber();
        if (!WholeNumber.isValid(value)) {
            String written = cursor.written();
            String complaint = WholeNumber.complaint(written.replace("\"", ""), value);
            throw cursor.syntax(
                    Where.inCase(caseNumber, slot),
                    slot.name() + " is " + Printable.quoted(written) + ", which " + complaint);
        }
        return (int) value;
    }

    /** Checks and returns the building. {@code values} are the fields that were read, used only to locate a fault. */
    Plan build(Map<Field, JsonValue> values) {
        try {
            Rules.checkSizes(floors, rooms, ladders.count() / Plan.LADDER_SIZE, maxSize);
            if (costs.count() != floors) {
                throw new Refusal(
                        ErrorCode.COUNT_MISMATCH,
                        here().pointing(requireNonNull(values.get(Field.FLOOR_COSTS))
                                .spot()),
                        "floorCosts has " + costs.count() + " numbers, but needs one for each of the " + floors
                                + " floors");
            }
            return new Plan(rooms, costs.toArray(), ladders.toArray());
        } catch (Violation violation) {
            // Offsets are not kept while reading, as valid input would pay for that. So read the field again, which
            // throws on reaching the bad number.
            JsonValue value = requireNonNull(values.get(violation.slot().field()));
            sought = violation;
            read(value, violation.slot().field());
            throw Refusal.of(violation, caseNumber, Integer.toString(violation.value()), value.spot());
        }
    }

    private Where inLadder(int first) {
        return Where.inCase(caseNumber, Slot.ladderNumber(first));
    }

    private Where here() {
        return Where.inCase(caseNumber);
    }
}
