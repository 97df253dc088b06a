package notescaping.solver.read.text;

import notescaping.solver.read.ByteText;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.BuildingArrays;

/** Finds the boundaries of cases in contest text by counting tokens, so that a bad number spoils only its own case. */
public final class CaseBoundaryScanner {
    private final TextTokenizer tokens;
    private long left;

    public CaseBoundaryScanner(ByteText text) {
        this.tokens = TextTokenizer.belowTitles(text);
        this.left = tokens.atLineOfThree() ? 1 : nextSize();
    }

    /** Whether the text holds exactly as many cases as it declares. */
    public static boolean fits(ByteText text) {
        return new CaseBoundaryScanner(text).fits();
    }

    /** Like {@link #fits}, and every token must be a number. */
    public static boolean fitsPlainly(ByteText text) {
        CaseBoundaryScanner scanner = new CaseBoundaryScanner(text);
        return scanner.fits() && scanner.tokens.wereNumbers();
    }

    private boolean fits() {
        boolean fits = left > 0;
        while (fits && left > 0) {
            fits = skipCase();
        }
        return fits && !tokens.hasNext();
    }

    public long casesLeft() {
        return left;
    }

    /**
     * Moves to the next case. Returns whether its three sizes are on a line of their own, so that it needs no count
     * above it.
     */
    public boolean nextStandsAlone() {
        return tokens.atLineOfThree();
    }

    public int offset() {
        return tokens.offset();
    }

    /** Skips one case, and returns whether it was complete. */
    public boolean skipCase() {
        left--;
        long floors = nextSize();
        nextSize();
        long ladders = nextSize();
        return floors >= 0 && ladders >= 0 && tokens.skip(floors + ladders * BuildingArrays.LADDER_SIZE);
    }

    private long nextSize() {
        return tokens.hasNext() ? tokens.next() : WholeNumber.NOT_A_NUMBER;
    }
}
