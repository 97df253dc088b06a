package notescaping.registry.decode;

import com.fasterxml.jackson.core.io.SerializedString;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import notescaping.solver.read.json.DeleteMark;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Plan;
import notescaping.solver.rules.Slot;
import org.jspecify.annotations.Nullable;

/** The field names of an Avro record or a Protobuf message, and which fields of a case or a ladder they are. */
final class FieldNames {
    static final List<Field> REQUIRED = List.of(Field.FLOORS, Field.ROOMS, Field.FLOOR_COSTS, Field.LADDERS);

    private final SerializedString[] written;
    private final @Nullable SerializedString[] plain;
    private final @Nullable Field[] meanings;
    private final int[] ladderSlots;
    private final boolean isCase;
    private final boolean isLadder;

    FieldNames(List<String> names) {
        written = names.stream().map(SerializedString::new).toArray(SerializedString[]::new);
        plain = new SerializedString[names.size()];
        meanings = new Field[names.size()];
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            Field field = Field.named(name);
            if (field != null && !Field.onlyResembles(name)) {
                meanings[i] = field;
                plain[i] = new SerializedString(field.jsonName());
            } else if (field != null || DeleteMark.isNamed(name)) {
                plain[i] = written[i];
            }
        }
        ladderSlots = names.stream().mapToInt(Slot::ofLadder).toArray();
        List<Field> known = Arrays.stream(meanings).filter(Objects::nonNull).toList();
        isCase = known.containsAll(REQUIRED) && known.stream().distinct().count() == known.size();
        isLadder = Arrays.equals(
                IntStream.of(ladderSlots).filter(slot -> slot >= 0).sorted().toArray(),
                IntStream.range(0, Plan.LADDER_SIZE).toArray());
    }

    /** Whether it has each required field of a case exactly once. */
    boolean isCase() {
        return isCase;
    }

    boolean isLadder() {
        return isLadder;
    }

    boolean means(int index, Field field) {
        return meanings[index] == field;
    }

    /** Returns which of a ladder's five numbers the field is; else -1. */
    int ladderSlot(int index) {
        return ladderSlots[index];
    }

    /**
     * Returns the name to write. With {@code plainly}, that is the name that FastJsonReader knows, or null to drop the
     * field.
     */
    @Nullable
    SerializedString name(int index, boolean plainly) {
        return plainly ? plain[index] : written[index];
    }
}
