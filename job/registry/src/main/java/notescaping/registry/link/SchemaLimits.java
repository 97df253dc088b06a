package notescaping.registry.link;

import notescaping.printable.Printable;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.InvalidDocumentException;

/**
 * Counts one schema and its references against the limits, before a library spends time or memory on them. The size of
 * the text bounds neither: each symbol holds its scope's name, and a type is looked for in each scope around its use.
 */
public final class SchemaLimits {
    public static final int NAME_CHARACTERS = 1024;
    static final int NAME_PARTS = 32;
    public static final int SYMBOLS = 50_000;
    public static final int TOKENS = 500_000;

    private int symbols;
    private int tokens;
    private int weight;

    /** Counts a word or a sign of a text, or a field of a descriptor. */
    void countToken() {
        require(++tokens <= TOKENS, "it has more than the limit of " + TOKENS + " tokens");
    }

    /** Counts a definition, or a use of a type, and returns its name. */
    String countSymbol(String name) {
        require(++symbols <= SYMBOLS, "it has more than the limit of " + SYMBOLS + " symbols");
        weight += 32 + name.length() / 8;
        return checkName(name);
    }

    /** About an eighth of the bytes that the symbols take on the heap. */
    public int weight() {
        return weight;
    }

    static String checkName(String name) {
        if (name.length() > NAME_CHARACTERS) {
            throw tooLarge(Printable.quoted(name) + " is longer than the limit of " + NAME_CHARACTERS + " characters");
        }
        checkParts(name.split("\\.", -1).length);
        return name;
    }

    static void checkParts(int parts) {
        require(parts <= NAME_PARTS, "a name has more than the limit of " + NAME_PARTS + " parts");
    }

    private static void require(boolean within, String otherwise) {
        if (!within) {
            throw tooLarge(otherwise);
        }
    }

    private static InvalidDocumentException tooLarge(String how) {
        return new InvalidDocumentException(ErrorCode.TOO_LARGE, how);
    }
}
