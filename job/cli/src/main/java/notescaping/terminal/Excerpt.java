package notescaping.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import notescaping.printable.Printable;
import notescaping.solver.Spot;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.DocumentDecoder;

/** Formats a line of a document with a caret under a fault. */
public final class Excerpt {
    private Excerpt() {}

    /** Returns two lines: the text around the spot, with "..." where it was cut, and a caret below it. */
    public static List<String> of(Spot spot, byte[] document) {
        String line = new String(
                        document, requireNonNullElse(DocumentDecoder.wideCharset(ByteText.of(document)), UTF_8))
                .replaceFirst("^\ufeff", "")
                .lines()
                .skip(spot.line() - 1L)
                .findFirst()
                .orElse("");
        int at = line.offsetByCodePoints(0, Math.min(spot.column() - 1, line.codePointCount(0, line.length())));
        String before = "  line " + spot.line() + ": " + mark(line.substring(0, at), spot.before()) + spot.before();
        return List.of(
                before + spot.after() + mark(line.substring(at), spot.after()),
                " ".repeat(before.codePointCount(0, before.length())) + "^");
    }

    private static String mark(String whole, String shown) {
        return Printable.of(whole.replace('\t', ' ')).length() > shown.length() ? "..." : "";
    }
}
