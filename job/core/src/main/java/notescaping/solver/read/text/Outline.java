package notescaping.solver.read.text;

import notescaping.solver.read.Text;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Plan;

/** Walks contest text from case to case by counting words, so that a bad number spoils only its own case. */
public final class Outline {
    private final Words words;
    private long left;

    public Outline(Text text) {
        this.words = Words.belowTitles(text);
        this.left = words.atLineOfThree() ? 1 : nextSize();
    }

    /** Whether the text is exactly as many cases as it says. */
    public static boolean fits(Text text) {
        return new Outline(text).fits();
    }

    /** The same, and it holds nothing but numbers. */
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

    /** Moves to the next case, and says whether its sizes have a line of their own. Then it needs no count above it. */
    public boolean nextStandsAlone() {
        return words.atLineOfThree();
    }

    public int offset() {
        return words.offset();
    }

    /** Says whether the case was all there. */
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
