package notescaping.solver.read.pasted;

import notescaping.solver.read.ByteText;
import notescaping.solver.read.text.CaseBoundaryScanner;
import notescaping.solver.rules.Limits;

/**
 * Recognises an expected output below a pasted document: a heading, then one answer for each case. More text and
 * answers may follow, as on a submission's page, but nothing that could be another case.
 */
final class PastedOutputDetector {
    private final ByteText text;
    private final long fewestAnswers;
    private final long mostAnswers;

    /** No output starts at or before this offset. It keeps the scan linear. */
    private int ruledOutTo;

    /** {@code text} is the document and everything below it. {@code firstLine} is the first line that may be output. */
    PastedOutputDetector(ByteText text, int firstLine) {
        this.text = text;
        // JSON does not say how many cases it has.
        boolean json = new ByteText(text.bytes(), text.start(), firstLine).isJson();
        this.mostAnswers = json ? Limits.CASES : new CaseBoundaryScanner(text).casesLeft();
        this.fewestAnswers = json ? 1 : Math.max(1, mostAnswers);
    }

    /** Whether everything from this line on is output. After a closing fence, no answers need follow. */
    boolean startsAt(int from, boolean closingFence) {
        if (from <= ruledOutTo) {
            return false;
        }
        PastedLine first = lineAt(from);
        boolean known = closingFence || first.announcesOutput();
        if (!known && !first.isHeading()) {
            return false;
        }
        known |= fewestAnswers == 1 && first.endsInAnswer() && next(from) == text.end();
        for (int at = from; at < text.end(); at = next(ruledOutTo)) {
            ruledOutTo = at;
            if (lineAt(at).mayHoldCase()) {
                return false;
            }
            Answers answers = answersBelow(at);
            ruledOutTo = answers.lastLine();
            // The "answers" could be another document, written with one number a line.
            if (answers.numbers() > mostAnswers
                    || CaseBoundaryScanner.fits(new ByteText(text.bytes(), next(at), next(ruledOutTo)))) {
                return false;
            }
            known |= answers.count() >= fewestAnswers && answers.count() <= mostAnswers;
        }
        return known;
    }

    /**
     * The answers on consecutive lines below a heading, and how many are numbers. With none, the last line is the
     * heading.
     */
    private record Answers(int count, int numbers, int lastLine) {}

    private Answers answersBelow(int heading) {
        int last = heading;
        int count = 0;
        int numbers = 0;
        for (PastedLine line = lineAt(next(last)); line.isAnswer(); line = lineAt(next(last))) {
            last = next(last);
            count++;
            numbers += line.isNumber() ? 1 : 0;
        }
        return new Answers(count, numbers, last);
    }

    private int next(int line) {
        return text.skipSpace(text.endOfLine(line));
    }

    private PastedLine lineAt(int from) {
        return PastedLine.of(text, from, text.end());
    }
}
