package notescaping.solver.read.text;

import notescaping.solver.read.Text;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Plan;

/** Finds the boundaries of cases in contest text by counting tokens, so that a bad number spoils only its own case. */
public final class Outline {
    private final Words words;
    private long left;

    public Outline(Text text) {
        this.words = Words.belowTitles(text);
        this.left = words.atLineOfThree() ? 1 : nextSize();
    }

    /** Whether the text holds exactly as many cases as it declares. */
    public static boolean fits(Text text) {
        return new Outline(text).fits();
    }

    /** Like {@link #fits}, and every token must be a number. */
    public static boolean fitsPlainly(Text text) {
        Outline outline = new Outline(text);
        return outline.fits() && outline.words.wereNumbers();
    }

    private boolean fits() {
        boolean fits = left > 0;
        while (fits && left > 0) {
            fits = skipCase();
        }
        return fits && !words.hasNext();
    }

    public long casesLeft() {
        return left;
    }

    /**
     * Moves to the next case. Returns whether its three sizes are on a line of their own, so that it needs no count
     * above it.
     */
    public boolean nextStandsAlone() {
        return words.atLineOfThree();
    }

    public int offset() {
        return words.offset();
    }

    /** Skips one case, and returns whether it was complete. */
    public boolean skipCase() {
        left--;
        long floors = nextSize();
        nextSize();
        long ladders = nextSize();
        return floors >= 0 && ladders >= 0 && words.skip(floors + ladders * Plan.LADDER_SIZE);
    }

    private long nextSize() {
        return words.hasNext() ? words.next() : WholeNumber.NOT_A_NUMBER;
    }
}
