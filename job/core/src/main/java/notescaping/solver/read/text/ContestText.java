package notescaping.solver.read.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.CaseFunction;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Text;
import notescaping.solver.read.Where;
import notescaping.solver.read.WholeNumber;
import notescaping.solver.rules.Field;
import notescaping.solver.rules.Limits;
import notescaping.solver.rules.Plan;
import notescaping.solver.rules.Rules;
import notescaping.solver.rules.Slot;
import notescaping.solver.rules.Violation;

/** Reads contest text: the count of cases, then for each case its three sizes, its costs and its ladders. */
public final class ContestText {

    private final Text text;
    private final int maxSize;
    private final Words words;
    private final int[] sizes = new int[3];
    private int caseNumber;
    private int caseStart;

    public ContestText(Text text, int maxSize) {
        this.text = text;
        this.maxSize = maxSize;
        this.words = Words.belowTitles(text);
    }

    public <T> List<T> read(CaseFunction<T> each) {
        if (!new Words(text, text.start()).hasNext()) {
            throw Refusal.empty(text.start() == text.end() ? "the document is empty" : "the document is blank");
        }
        try {
            List<T> cases = new ArrayList<>();
            for (int left = readCount(Limits.CASES); left > 0; left--) {
                cases.add(each.apply(null, readCase()));
            }
            requireEnd();
            return Collections.unmodifiableList(cases);
        } catch (Refusal refusal) {
            throw isLoneLine() ? refusal.with(Refusal.Advice.SEND_WHOLE) : refusal;
        }
    }

    /** The offset that reading has reached. */
    public int offset() {
        return words.offset();
    }

    /**
     * Reads the count of cases. To read case by case, call this, then {@link #readCase} that many times, then
     * {@link #requireEnd}.
     */
    public int readCount(long mostCases) {
        if (words.atLineOfThree()) {
            return 1;
        }
        if (!words.hasNext()) {
            int first = text.skipSpace(text.start());

            String line = Printable.quoted(text.glimpse(first, text.endOfLine(first)));
            throw new Refusal(
                    ErrorCode.SYNTAX, Where.DOCUMENT.at(text.spot(first)), line + " is neither JSON nor contest text");
        }
        long count = words.next();
        if (!WholeNumber.isValid(count)) {
            throw syntax(Where.DOCUMENT, count)
                    .withHint("expected JSON, or contest text, which starts with the count of cases");
        }
        if (count < 0) {
            throw new Refusal(
                    ErrorCode.OUT_OF_RANGE,
                    Where.DOCUMENT.pointing(text.spot(words.wordStart())),
                    "the count of cases is " + Printable.brief(words.word()) + ", but must be at least 1");
        }
        if (count > mostCases) {
            throw Refusal.tooManyCases();
        }
        return (int) count;
    }

    public Plan readCase() {
        caseNumber++;
        caseStart = words.offset();
        fill(sizes, Field.FLOORS);
        try {
            Rules.checkSizes(sizes[0], sizes[1], sizes[2], maxSize);
        } catch (Violation violation) {
            throw locate(violation);
        }
        int[] costs = fill(allocate(sizes[0]), Field.FLOOR_COSTS);
        int[] ladders = fill(allocate(sizes[2] * Plan.LADDER_SIZE), Field.LADDERS);
        try {
            return new Plan(sizes[1], costs, ladders);
        } catch (Violation violation) {
            throw blameShift(locate(violation));
        }
    }

    /**
     * Allocates no more than the rest of the text can fill, at two bytes a number, so that a false size costs no
     * memory.
     */
    private int[] allocate(int declared) {
        return new int[Math.min(declared, (text.end() - words.offset()) / 2 + 2)];
    }

    private int[] fill(int[] numbers, Field field) {
        int i = words.readPlain(numbers, 0, numbers.length);
        while (i < numbers.length) {
            if (!words.hasNext()) {
                throw endsEarly(slot(field, i));
            }
            long value = words.next();
            if (!WholeNumber.isValid(value)) {
                throw syntax(Where.inCase(caseNumber, slot(field, i)), value);
            }
            numbers[i] = (int) value;
            i = words.readPlain(numbers, i + 1, numbers.length);
        }
        return numbers;
    }

    private static Slot slot(Field field, int index) {
        return field == Field.FLOORS ? Slot.SIZES.get(index) : new Slot(field, index);
    }

    public void requireEnd() {
        int count = caseNumber;
        if (words.hasNext()) {
            long value = words.next();
            throw new Refusal(
                    WholeNumber.isValid(value) ? ErrorCode.COUNT_MISMATCH : ErrorCode.SYNTAX,
                    Where.DOCUMENT.at(text.spot(words.wordStart())),
                    "the text goes on with " + Printable.quoted(words.word()) + ", but should end after " + count
                            + (count == 1 ? " case" : " cases"));
        }
        if (count == 0) {
            throw Refusal.empty("the count of cases is 0");
        }
    }

    private Refusal locate(Violation violation) {
        Slot slot = violation.slot();
        int index = Slot.SIZES.indexOf(slot);
        if (index < 0) {
            index = sizes.length + (slot.field() == Field.LADDERS ? sizes[0] : 0) + slot.index();
        }
        Words again = new Words(text, caseStart);
        again.skip(index);
        again.hasNext();
        again.next();
        return Refusal.of(violation, caseNumber, Printable.brief(again.word()), text.spot(again.wordStart()));
    }

    /**
     * A missing number shifts all later ones, and often shows first as a value out of range. If so, report the real
     * cause.
     */
    private Refusal blameShift(Refusal symptom) {
        return Outline.fits(text)
                ? symptom
                : symptom.withHint(
                        ErrorCode.COUNT_MISMATCH,
                        "the text's numbers do not add up to whole cases, so one is missing or extra, probably before this");
    }

    private Refusal endsEarly(Slot slot) {
        String needs = Slot.SIZES.contains(slot)
                ? "a case starts with its floors, rooms and number of ladders"
                : "the case needs " + sizes[0] + " costs, then 5 numbers for each of " + sizes[2] + " ladders";
        return new Refusal(
                ErrorCode.COUNT_MISMATCH,
                Where.inCase(caseNumber, slot).pointing(text.spot(text.end())),
                "the text ends before " + slot.name() + "; " + needs);
    }

    private Refusal syntax(Where where, long parsed) {
        return new Refusal(
                ErrorCode.SYNTAX,
                where.at(text.spot(words.wordStart())),
                Printable.quoted(words.word()) + " " + WholeNumber.complaint(words.word(), parsed));
    }

    /**
     * Whether the text is a single line of numbers but not a whole document, as when a console producer splits a file.
     */
    private boolean isLoneLine() {
        int first = text.skipSpace(text.start());
        return text.skipSpace(text.endOfLine(first)) == text.end() && Words.areNumbers(text) && !Outline.fits(text);
    }
}
