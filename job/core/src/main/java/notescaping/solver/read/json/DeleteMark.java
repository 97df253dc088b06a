package notescaping.solver.read.json;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.Refusal;

/** Recognises the fields that mark a row as deleted in a flattened change event, which has no envelope to say so. */
public final class DeleteMark {
    /** How change events name a delete or a truncate. */
    public static final Pattern VERB = Pattern.compile("(?i)d|t|delete|truncate");

    private static final Map<String, Pattern> MARKS =
            Map.of("__deleted", Pattern.compile("(?i)true"), "__op", VERB, "op_type", VERB);

    private DeleteMark() {}

    /**
     * Whether this is the name of such a field. It runs for every field, so it first checks cheaply for an underscore.
     */
    public static boolean isNamed(String name) {
        return name.indexOf('_') >= 0 && MARKS.containsKey(name.toLowerCase(Locale.ROOT));
    }

    /** Throws if this field marks its row as deleted. */
    public static void check(String name, JsonValue value) {
        Pattern deleted = MARKS.get(name.toLowerCase(Locale.ROOT));
        if (deleted != null && value.says(deleted)) {
            throw refusal(name, value);
        }
    }

    /** Returns the fault for a change event whose operation, in this field, leaves no row to answer. */
    public static Refusal refusal(String name, JsonValue value) {
        return new Refusal(
                ErrorCode.EMPTY,
                value.where(),
                "this change event holds no case: its " + name + " is "
                        + value.unwrapped().quoted() + ", which leaves no new row");
    }
}
