package notescaping.solver.read.json;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Refusal.Advice;
import notescaping.solver.read.Where;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Slot;

/**
 * Builds the fault for an object that lacks a field. It lists the unknown fields, and suggests a likely misspelling.
 */
final class MissingField {
    private static final int SHORTEST_STEM = 4;

    private MissingField() {}

    static Refusal ofCase(Field field, JsonValue object, Where where) {
        String rule = "a case needs floors, rooms, floorCosts and ladders";
        return refusal(field.jsonName(), rule, name -> Field.named(name) == null, object, where, Advice.POINT_AT_CASE);
    }

    static Refusal ofLadder(Slot slot, JsonValue object, Where where) {
        String rule = "a ladder needs fromFloor, fromRoom, toFloor, toRoom and healthGain";
        return refusal(slot.name(), rule, name -> Slot.ofLadder(name) < 0, object, where, Advice.NONE);
    }

    private static Refusal refusal(
            String missing, String rule, Predicate<String> unknown, JsonValue object, Where where, Advice advice) {
        Refusal refusal = new Refusal(
                ErrorCode.MISSING_FIELD, where.pointing(object.spot()), missing + " is missing or null; " + rule);
        JsonFields fields = object.fields();
        List<String> others = fields.byName().keySet().stream().filter(unknown).toList();
        if (others.isEmpty()) {
            return refusal;
        }
        String guess = others.stream()
                .filter(name -> isNear(letters(name), letters(missing)))
                .min(Comparator.comparingInt(name -> Math.abs(name.length() - missing.length())))
                .map(name -> " (is " + Printable.quoted(name) + " meant as " + missing + "?)")
                .orElse("");
        return refusal.withHint("this has " + fields.listed() + guess).with(advice);
    }

    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    }

    /** Whether one name is part of the other, or they differ in one run of at most two letters. */
    private static boolean isNear(String name, String missing) {
        int shorter = Math.min(name.length(), missing.length());
        int head = 0;
        while (head < shorter && name.charAt(head) == missing.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter
                && name.charAt(name.length() - 1 - tail) == missing.charAt(missing.length() - 1 - tail)) {
            tail++;
        }
        return head + tail + 2 >= Math.max(name.length(), missing.length())
                || (shorter >= SHORTEST_STEM && (name.contains(missing) || missing.contains(name)));
    }
}
