package notescaping.solver.rules;

/** A number that breaks one of the {@link BuildingRules}. The reader that catches it adds the number's location. */
public final class Violation extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final Kind kind;
    private final transient Slot slot;
    private final int value;
    private final String rule;

    /** Which rule was broken. */
    public enum Kind {
        SIZE,
        RANGE,
        DIRECTION
    }

    Violation(Kind kind, Slot slot, int value, String rule) {
        super((slot.owner().isEmpty() ? "" : slot.owner() + ": ") + slot.name() + " is " + value + ", but " + rule);
        this.kind = kind;
        this.slot = slot;
        this.value = value;
        this.rule = rule;
    }

    public Kind kind() {
        return kind;
    }

    public Slot slot() {
        return slot;
    }

    public int value() {
        return value;
    }

    public String rule() {
        return rule;
    }
}
