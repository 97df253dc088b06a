package notescaping.solver.read;

import java.util.regex.Pattern;

/**
 * Parses a whole number in any spelling: 5, +5, 5.0 or 5e0. It takes linear time and never overflows, at any length.
 */
public final class WholeNumber {
    public static final long NOT_A_NUMBER = Long.MIN_VALUE;
    static final long FRACTION = Long.MIN_VALUE + 1;

    private static final long HUGE = Integer.MAX_VALUE;
    private static final Pattern DOTTED_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+");
    private static final Pattern GROUPED_THOUSANDS =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([,'_\u2019]\\d{2,3})*[,'_\u2019]\\d{3}");
    private static final Pattern LIST = Pattern.compile("[\\d\"]*[,;|].*");

    private WholeNumber() {}

    public static boolean isValid(long parsed) {
        return parsed > FRACTION;
    }

    /** Returns the value, clamped to the range of an int; or {@link #FRACTION} or {@link #NOT_A_NUMBER}. */
    public static long parse(ByteText text, int from, int to) {
        int start = skipSign(text, from, to);
        int point = skipDigits(text, start, to);
        int end = point < to && text.at(point) == '.' ? skipDigits(text, point + 1, to) : point;
        long exponent = end == to ? 0 : exponent(text, end, to);
        if (point == start || end == point + 1 || exponent == NOT_A_NUMBER) {
            return NOT_A_NUMBER;
        }
        long wholeDigits = point - start + exponent;
        long value = 0;
        for (int at = start; at < end; at++) {
            if (at != point && wholeDigits-- > 0) {
                value = append(value, text.at(at));
            } else if (at != point && text.at(at) != '0') {
                return FRACTION;
            }
        }
        for (; wholeDigits > 0 && value != 0 && value < HUGE; wholeDigits--) {
            value = append(value, '0');
        }
        return text.at(from) == '-' ? -value : value;
    }

    /** Like {@link #parse}, for text that people type. It rejects 1.000, which may mean one or a thousand. */
    public static long parseTyped(ByteText text, int from, int to) {
        boolean ambiguous = to - from > 4
                && text.at(to - 4) == '.'
                && DOTTED_THOUSANDS.matcher(text.excerpt(from, to)).matches();
        return ambiguous ? NOT_A_NUMBER : parse(text, from, to);
    }

    /** Says why the text is not a number, as the end of a sentence that starts by quoting it. */
    public static String describeFault(String written, long parsed) {
        if (GROUPED_THOUSANDS.matcher(written).matches()
                || DOTTED_THOUSANDS.matcher(written).matches()) {
            return "is ambiguous; write whole numbers with no thousands separator (comma or point) and no decimals";
        }
        if (parsed == FRACTION) {
            return "has a fraction, but must be a whole number";
        }
        return LIST.matcher(written).matches()
                ? "holds a comma or other separator; numbers must be whole, and separated only by white space"
                : "is not a whole number";
    }

    private static long exponent(ByteText text, int from, int to) {
        int start = skipSign(text, from + 1, to);
        if ((text.at(from) | ' ') != 'e' || start == to || skipDigits(text, start, to) != to) {
            return NOT_A_NUMBER;
        }
        long value = 0;
        for (int at = start; at < to; at++) {
            value = append(value, text.at(at));
        }
        return text.at(from + 1) == '-' ? -value : value;
    }

    private static long append(long value, int digit) {
        return Math.min(HUGE, value * 10 + digit - '0');
    }

    private static int skipSign(ByteText text, int from, int to) {
        return from < to && (text.at(from) == '-' || text.at(from) == '+') ? from + 1 : from;
    }

    private static int skipDigits(ByteText text, int from, int to) {
        int at = from;
        while (at < to && Digits.is(text.at(at))) {
            at++;
        }
        return at;
    }
}
