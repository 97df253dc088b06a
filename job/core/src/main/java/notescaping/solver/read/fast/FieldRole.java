package notescaping.solver.read.fast;

import notescaping.solver.envelope.Envelope;
import notescaping.solver.read.json.DeleteMarker;
import notescaping.solver.rules.CaseField;

/** What a field is to the fast readers of JSON, Avro and Protobuf. */
public enum FieldRole {
    ID,
    FLOORS,
    ROOMS,
    FLOOR_COSTS,
    LADDERS,
    /** It may be where an envelope holds its case. */
    PAYLOAD,
    /** Its value may decide whether there is a case, as a change event's operation does. */
    DECIDING,
    IGNORED,
    /** Only the full reader knows what it means. */
    UNUSUAL;

    /** {@code inCase} is whether the object is known to have a field of a building, and so is no envelope. */
    public static FieldRole of(String name, boolean inCase) {
        CaseField field = CaseField.named(name);
        if (!isPlain(name) || (field != null && CaseField.isFallbackName(name))) {
            return UNUSUAL;
        }
        if (field != null) {
            return valueOf(field.name());
        }
        if (DeleteMarker.isNamed(name) || (!inCase && Envelope.dependsOnValueOf(name))) {
            return DECIDING;
        }
        return !inCase && Envelope.mayHoldPayload(name) ? PAYLOAD : IGNORED;
    }

    /** Whether the text is ASCII that needs no escape in JSON. */
    public static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                return false;
            }
        }
        return true;
    }

    public boolean isOfBuilding() {
        return this == FLOORS || this == ROOMS || this == FLOOR_COSTS || this == LADDERS;
    }
}
