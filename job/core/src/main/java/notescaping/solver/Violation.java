package notescaping.solver;

/** A number that breaks one of the {@link Rules}. A reader adds where it stands and how it was written. */
final class Violation extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final ErrorCode code;
    private final transient Slot slot;
    private final int value;
    private final String rule;

    Violation(ErrorCode code, Slot slot, int value, String rule) {
        super((slot.owner().isEmpty() ? "" : slot.owner() + ": ") + slot.name() + " is " + value + ", but " + rule);
        this.code = code;
        this.slot = slot;
        this.value = value;
        this.rule = rule;
    }

    Slot slot() {
        return slot;
    }

    Refusal in(int caseNumber, String written, Spot spot) {
        return new Refusal(
                code, slot.where(caseNumber) + ": " + slot.name() + " is " + written + ", but " + rule, spot);
    }

    Refusal in(int caseNumber, Spot spot) {
        return in(caseNumber, Integer.toString(value), spot);
    }
}
