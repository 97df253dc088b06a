package notescaping.printable;

import java.util.HexFormat;

/** Escapes users' text, so that it can't act on a terminal, forge a log line or break a header. */
public final class Printable {
    private static final int QUOTE_CHARACTERS = 40;

    private Printable() {}

    /**
     * Returns the text on one line, with control and invisible characters written as JSON escapes. Compact JSON stays
     * valid and keeps its meaning.
     */
    public static String of(String text) {
        StringBuilder out = null;
        for (int i = 0; i < text.length(); ) {
            int character = text.codePointAt(i);
            int next = i + Character.charCount(character);
            if (isHidden(character)) {
                out = out == null ? new StringBuilder().append(text, 0, i) : out;
                for (int unit = i; unit < next; unit++) {
                    out.append("\\u").append(HexFormat.of().toHexDigits(text.charAt(unit)));
                }
            } else if (out != null) {
                out.append(text, i, next);
            }
            i = next;
        }
        return out == null ? text : out.toString();
    }

    /** Returns the escaped text, cut to this many characters and ending in "..." if it is longer. */
    public static String shortened(String text, int characters) {
        String printable = of(text.length() > characters + 2 ? text.substring(0, characters + 2) : text);
        if (printable.length() <= characters) {
            return printable;
        }
        int end = characters - 3;
        return printable.substring(0, Character.isLowSurrogate(printable.charAt(end)) ? end - 1 : end) + "...";
    }

    public static String quoted(String text) {
        return "'" + brief(text) + "'";
    }

    public static String brief(String text) {
        return shortened(text, QUOTE_CHARACTERS);
    }

    private static boolean isHidden(int character) {
        if (character >= ' ' && character <= '~') {
            return false;
        }
        return switch (Character.getType(character)) {
            case Character.CONTROL, Character.FORMAT, Character.SURROGATE -> true;
            case Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> true;
            default -> character == 0xFFFE || character == 0xFFFF; // not allowed in XML
        };
    }
}
