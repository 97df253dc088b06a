package notescaping.solver.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a case. */
public enum Field {
    ID("id"),
    FLOORS("floors"),
    ROOMS("rooms"),
    FLOOR_COSTS("floorCosts"),
    LADDERS("ladders");

    public static final List<Field> ALL = List.of(values());

    private final String jsonName;

    Field(String jsonName) {
        this.jsonName = jsonName;
    }

    /** The field that a JSON name means, in any letter case, with or without separators. */
    public static @Nullable Field named(String name) {
        String letters = name.replace("_", "").replace("-", "").replace(" ", "");
        for (Field field : ALL) {
            if (field.jsonName.equalsIgnoreCase(letters)) {
                return field;
            }
        }
        return null;
    }

    public String jsonName() {
        return jsonName;
    }
}
