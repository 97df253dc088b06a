package notescaping.solver.read.fast;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import notescaping.solver.envelope.Envelope;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.json.DeleteMarker;
import notescaping.solver.read.json.JsonFields;
import notescaping.solver.read.json.JsonValue;
import notescaping.solver.read.json.Nesting;
import notescaping.solver.rules.CaseField;

/**
 * An object's field names, with the values of only those that are {@link FieldRole#DECIDING}. That is all that the rules
 * for envelopes and deletes look at, so a fast reader asks them once for each outline, and has no rules of its own.
 */
public final class ObjectOutline {
    private final Set<String> names = new HashSet<>();
    private final Set<FieldRole> roles = EnumSet.noneOf(FieldRole.class);
    private final StringBuilder json = new StringBuilder("{");
    private String payload = "";
    private boolean repeats;

    /** {@code value} is JSON, and is read only for a deciding field. */
    public void add(String name, FieldRole role, String value) {
        json.append(names.isEmpty() ? "\"" : ",\"").append(name).append("\":");
        json.append(role == FieldRole.DECIDING ? value : "{}");
        repeats |= !names.add(name);
        repeats |= !roles.add(role) && role != FieldRole.DECIDING && role != FieldRole.IGNORED;
        payload = role == FieldRole.PAYLOAD ? name : payload;
    }

    /** Whether the object is a case that is not marked as deleted, or an envelope whose case is its one payload. */
    public boolean holdsCase() {
        int ofBuilding = 0;
        for (FieldRole role : roles) {
            ofBuilding += role.isOfBuilding() ? 1 : 0;
        }
        boolean envelope = roles.contains(FieldRole.PAYLOAD);
        return !repeats
                && !roles.contains(FieldRole.UNUSUAL)
                && ofBuilding == (envelope ? 0 : CaseField.ALL.size() - 1)
                && (!(envelope || roles.contains(FieldRole.DECIDING)) || passesRules());
    }

    private boolean passesRules() {
        ByteText text = ByteText.of((json + "}").getBytes(UTF_8));
        JsonValue object = new JsonValue(text, 0, text.end(), Nesting.NONE);
        try {
            JsonFields fields = object.fields();
            fields.byName().forEach(DeleteMarker::check);
            List<JsonValue> held = new ArrayList<>();
            return payload.isEmpty()
                    ? !fields.byName().isEmpty()
                    : Envelope.open(object, fields, held::add) && held.equals(Arrays.asList(fields.get(payload)));
        } catch (InvalidDocumentException forTheFullReader) {
            return false;
        }
    }
}
