package notescaping.registry.decode;

import com.fasterxml.jackson.core.io.SerializedString;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.read.fast.ObjectOutline;
import notescaping.solver.read.json.DeleteMarker;
import notescaping.solver.rules.BuildingArrays;
import notescaping.solver.rules.CaseField;
import notescaping.solver.rules.FieldIndex;

/** The field names of an Avro record or a Protobuf message, and which fields of a case or a ladder they are. */
final class FieldNames {
    static final List<CaseField> REQUIRED =
            List.of(CaseField.FLOORS, CaseField.ROOMS, CaseField.FLOOR_COSTS, CaseField.LADDERS);

    private static final int OUTLINES_KEPT = 64;

    private final SerializedString[] names;
    private final FieldRole[] roles;
    private final BitSet unknown = new BitSet();
    private final int[] ladderIndexes;
    private final boolean isCase;
    private final boolean isLadder;
    private final Map<List<String>, Boolean> outlines = new HashMap<>();

    FieldNames(List<String> given) {
        names = given.stream().map(SerializedString::new).toArray(SerializedString[]::new);
        List<FieldRole> known = given.stream()
                .map(name -> FieldRole.of(name, true))
                .filter(role -> role == FieldRole.ID || role.isOfBuilding())
                .toList();
        long ofBuilding = known.stream().filter(FieldRole::isOfBuilding).count();
        roles = given.stream().map(name -> FieldRole.of(name, ofBuilding > 0)).toArray(FieldRole[]::new);
        isCase = ofBuilding == REQUIRED.size() && known.stream().distinct().count() == known.size();
        for (int i = 0; i < names.length; i++) {
            unknown.set(i, CaseField.named(given.get(i)) == null && !DeleteMarker.isNamed(given.get(i)));
        }
        ladderIndexes = given.stream().mapToInt(FieldIndex::ofLadder).toArray();
        int[] numbers = IntStream.of(ladderIndexes).filter(index -> index >= 0).toArray();
        isLadder = numbers.length == BuildingArrays.LADDER_SIZE
                && IntStream.of(numbers).distinct().count() == numbers.length;
    }

    /** See {@link ObjectOutline#holdsCase}. {@code deciding} has the JSON of each deciding field, in order. */
    boolean holdsCase(List<String> deciding) {
        if (outlines.size() > OUTLINES_KEPT) {
            outlines.clear();
        }
        return outlines.computeIfAbsent(deciding, first -> {
            ObjectOutline outline = new ObjectOutline();
            Iterator<String> values = deciding.iterator();
            for (int i = 0; i < names.length; i++) {
                outline.add(names[i].getValue(), roles[i], roles[i] == FieldRole.DECIDING ? values.next() : "");
            }
            return outline.holdsCase();
        });
    }

    /** Whether it has each required field of a case exactly once. */
    boolean isCase() {
        return isCase;
    }

    boolean isLadder() {
        return isLadder;
    }

    /** Whether the field would mean nothing in a case. */
    boolean isUnknown(int index) {
        return unknown.get(index);
    }

    FieldRole role(int index) {
        return roles[index];
    }

    /** Returns which of a ladder's five numbers the field is; else -1. */
    int ladderIndex(int index) {
        return ladderIndexes[index];
    }

    /** Returns the field that is this one of a ladder's five numbers. */
    int ladderField(int number) {
        int index = 0;
        while (ladderIndexes[index] != number) {
            index++;
        }
        return index;
    }

    SerializedString name(int index) {
        return names[index];
    }
}
