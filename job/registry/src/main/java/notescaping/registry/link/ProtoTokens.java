package notescaping.registry.link;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import notescaping.printable.Printable;

/** The tokens of .proto text: words, which are names or numbers; quoted strings; and single signs. */
final class ProtoTokens {
    /** A comment or a string that is never closed runs to the end, so that no text is scanned twice. */
    private static final Pattern TOKEN = Pattern.compile("""
            (?: [\\s\\uFEFF]++ | //[^\\n]*+ | /\\*.*?(?:\\*/|\\z) )*+
            ( (?:optional|required|repeated)(?=\\.) | [\\w.-]++ (?:(?<=[eE])\\+\\d++)?
            | "(?:[^"\\\\]++|\\\\.)*+"? | '(?:[^'\\\\]++|\\\\.)*+'? | . | \\z )
            """, Pattern.COMMENTS | Pattern.DOTALL);

    private final String text;
    private final Matcher matcher;
    private final SchemaLimits limits;
    private String next;

    ProtoTokens(String text, SchemaLimits limits) {
        this.text = text;
        this.matcher = TOKEN.matcher(text);
        this.limits = limits;
        this.next = matcher.find() ? matcher.group(1) : "";
    }

    /** The next token; empty at the end. */
    String peek() {
        return next;
    }

    String take() {
        if (next.isEmpty()) {
            throw unexpected("more");
        }
        limits.countToken();
        String taken = next;
        next = matcher.find() ? matcher.group(1) : "";
        return taken;
    }

    boolean accept(String token) {
        return next.equals(token) && !take().isEmpty();
    }

    void expect(String token) {
        if (!accept(token)) {
            throw unexpected("'" + token + "'");
        }
    }

    /** Takes a name, which may have space around its dots, or a number. */
    String word() {
        if (next.isEmpty() || !(Character.isLetterOrDigit(next.charAt(0)) || "_.-".indexOf(next.charAt(0)) >= 0)) {
            throw unexpected("a name or a number");
        }
        String word = "";
        do {
            word = SchemaLimits.checkName(word + take());
        } while (word.endsWith(".") || word.equals("-") || next.startsWith("."));
        return word;
    }

    /** Takes the tokens before the first of these signs that is outside any brackets. */
    List<String> until(String signs) {
        List<String> taken = new ArrayList<>();
        for (int depth = 0; depth > 0 || !isOneOf(signs); taken.add(take())) {
            depth += isOneOf("([{") ? 1 : isOneOf(")]}") ? -1 : 0;
        }
        return taken;
    }

    private boolean isOneOf(String signs) {
        return next.length() == 1 && signs.contains(next);
    }

    private IllegalArgumentException unexpected(String wanted) {
        long line =
                1 + text.chars().limit(matcher.start(1)).filter(c -> c == '\n').count();
        return new IllegalArgumentException("line " + line + " needs " + wanted + ", but "
                + (next.isEmpty() ? "the text ends" : "has " + Printable.quoted(next)));
    }
}
