package notescaping.solver.file;

import notescaping.solver.read.Text;
import notescaping.solver.read.text.Outline;
import org.jspecify.annotations.Nullable;

/**
 * Slices contest text. The text must hold exactly as many cases as it declares: see {@link CaseBoundaryScanner#fits}.
 */
record TextCutter(Text text, Outline outline) implements Cutter {
    TextCutter(Text text) {
        this(text, new Outline(text));
    }

    @Override
    public @Nullable Cut next() {
        if (outline.casesLeft() <= 0) {
            return null;
        }
        String count = outline.nextStandsAlone() ? "" : "1\n";
        int from = outline.offset();
        outline.skipCase();
        return new Cut(from, outline.casesLeft() > 0 ? outline.offset() : text.end(), count, "");
    }
}
