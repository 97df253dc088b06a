package notescaping.solver.read.json;

import notescaping.solver.rules.Limits;

/**
 * How deep some JSON lies in its document, so that the limits also hold across envelopes and strings.
 *
 * @param depth how many objects, arrays and strings enclose it
 * @param stringBytes the total size of those strings, which all stay in memory while it is read
 */
public record Nesting(int depth, long stringBytes) {
    public static final Nesting NONE = new Nesting(0, 0);

    static final String TOO_DEEP = "the JSON nests deeper than the limit of " + Limits.JSON_NESTING;

    public int levelsLeft() {
        return Limits.JSON_NESTING - depth;
    }

    Nesting deeper(int levels) {
        return new Nesting(depth + levels, stringBytes);
    }

    Nesting inString(int bytes) {
        return new Nesting(depth + 1, stringBytes + bytes);
    }
}
