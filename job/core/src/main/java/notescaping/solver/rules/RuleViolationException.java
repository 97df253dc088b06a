package notescaping.solver.rules;

/** A number that breaks one of the {@link BuildingRules}. The reader that catches it adds the number's location. */
public final class RuleViolationException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final Kind kind;
    private final transient FieldIndex fieldIndex;
    private final int value;
    private final String rule;

    /** Which rule was broken. */
    public enum Kind {
        SIZE,
        RANGE,
        DIRECTION
    }

    RuleViolationException(Kind kind, FieldIndex fieldIndex, int value, String rule) {
        super((fieldIndex.element().isEmpty() ? "" : fieldIndex.element() + ": ") + fieldIndex.name() + " is " + value
                + ", but " + rule);
        this.kind = kind;
        this.fieldIndex = fieldIndex;
        this.value = value;
        this.rule = rule;
    }

    public Kind kind() {
        return kind;
    }

    public FieldIndex fieldIndex() {
        return fieldIndex;
    }

    public int value() {
        return value;
    }

    public String rule() {
        return rule;
    }
}
