package notescaping.terminal;

import java.util.regex.Pattern;
import notescaping.printable.Printable;

/** Writes the cells of CSV (RFC 4180), so that a spreadsheet takes users' text for text. */
public final class Csv {
    /** What a spreadsheet would run as a formula. An apostrophe is here so that one can always be taken off again. */
    private static final String FORMULA = "[\\s\\p{Z}]*[-=+@'\\uFF0B\\uFF0D\\uFF1D\\uFF20].*";

    /** What it would turn into a number, a date, a time or a truth value. */
    private static final String VALUE =
            "(?=.*\\d)([\\d\\s\\p{Punct}\\p{Sc}]|(?<=[\\d.])[et](?=[-+\\d])|[ap]m|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+)++|true|false";

    private static final Pattern CHANGED = Pattern.compile("(?is)" + FORMULA + "|" + VALUE);

    /** A spreadsheet shows such a number as it is written. */
    private static final Pattern KEPT = Pattern.compile("0|[1-9]\\d{0,10}");

    private Csv() {}

    /** A cell of a user's text. It is quoted, on one line, and behind an apostrophe if it would not stay as it is. */
    public static String text(String text) {
        String printable = Printable.of(text);
        boolean guarded =
                CHANGED.matcher(printable).matches() && !KEPT.matcher(printable).matches();
        return (guarded ? "\"'" : "\"") + printable.replace("\"", "\"\"") + '"';
    }

    /** A cell of an answer, which is a number or the job's own words unless another program wrote the record. */
    public static String answer(String answer) {
        return answer.matches("-?\\d+|[A-Z ]+") ? answer : text(answer);
    }
}
