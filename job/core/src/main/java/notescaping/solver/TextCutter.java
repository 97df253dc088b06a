package notescaping.solver;

import org.jspecify.annotations.Nullable;

/** Cuts contest text by counting words, so that a bad number spoils only its own case. */
final class TextCutter implements Cutter {
    private final Text text;
    private final Words words;
    private long left;

    TextCutter(Text text) {
        this.text = text;
        this.words = Words.belowTitles(text);
        this.left = words.atLineOfThree() ? 1 : nextSize();
    }

    /** Whether the text is exactly as many cases as it says. Only such text may be cut. */
    static boolean fits(Text text) {
        TextCutter cutter = new TextCutter(text);
        boolean fits = cutter.left > 0;
        for (; fits && cutter.left > 0; cutter.left--) {
            fits = cutter.skipCase();
        }
        return fits && !cutter.words.hasNext();
    }

    @Override
    public @Nullable Cut next() {
        if (left <= 0) {
            return null;
        }
        boolean standsAlone = words.atLineOfThree();
        int from = words.offset();
        if (--left > 0) {
            skipCase();
        }
        return new Cut(from, left > 0 ? words.offset() : text.end(), standsAlone ? "" : "1\n", "");
    }

    private boolean skipCase() {
        long floors = nextSize();
        nextSize();
        long ladders = nextSize();
        return floors >= 0 && ladders >= 0 && words.skip(floors + ladders * Building.LADDER_SIZE);
    }

    private long nextSize() {
        return words.hasNext() ? words.next() : WholeNumber.NOT_A_NUMBER;
    }
}
