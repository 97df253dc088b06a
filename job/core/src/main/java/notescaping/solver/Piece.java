package notescaping.solver;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One case of a {@link CaseFile}, good or bad, not yet read. */
@NotApi
public final class Piece {
    private final CaseFile file;
    private final int place;
    private final Cutter.Cut cut;

    /** How a reader's message starts. In a class of its own, as only rejections should pay for compiling it. */
    private static final class Where {
        static final Pattern PATTERN = Pattern.compile(
                "(?<case>case 1\\b)?(?<owner>(?:, (?:floor|ladder) \\d+)?(?:, )?)(?:line (?<line>\\d+), column (?<column>\\d+))?");
    }

    Piece(CaseFile file, int place, Cutter.Cut cut) {
        this.file = file;
        this.place = place;
        this.cut = cut;
    }

    /** Its place in the file, from 1. */
    public int place() {
        return place;
    }

    /** The case's own id, even if the rest of the case is bad; else the file's name and the place, as in "a.txt#3". */
    public String id() {
        String own = file.text().at(cut.from()) == '{' && tooLarge().isEmpty() ? ownId() : null;
        return own != null ? own : file.name() + "#" + place;
    }

    /** The rejection of a piece that is too large to be read or sent. */
    public Optional<Outcome.Rejected> tooLarge() {
        return length() > Limits.DOCUMENT_BYTES
                ? Optional.of(Outcome.Rejected.tooLarge(length()))
                : Optional.ofNullable(file.refusal());
    }

    /** A copy of the case as a document of its own. Ask {@link #tooLarge} first. */
    public byte[] document() {
        ByteBuffer document = ByteBuffer.allocate(length());
        return document.put(cut.prefix().getBytes(US_ASCII))
                .put(file.text().bytes().slice(cut.from(), cut.to() - cut.from()))
                .put(cut.suffix().getBytes(US_ASCII))
                .array();
    }

    /** The rejection of {@link #document}, with its case, line and column counted in the file instead. */
    public Outcome.Rejected inFile(Outcome.Rejected rejected) {
        // One line out of a longer file did not come from a console producer.
        boolean wholeFile =
                cut.from() == file.text().start() && cut.to() == file.text().end();
        String original =
                wholeFile ? rejected.message() : rejected.message().replace("; " + ContestText.ONE_LINE_HINT, "");
        Matcher where = Where.PATTERN.matcher(original);
        if (!where.lookingAt()) {
            return rejected;
        }
        StringBuilder message = new StringBuilder(where.group("case") == null ? "" : "case " + place);
        message.append(where.group("owner"));
        if (where.group("line") != null) {
            Position start = file.positionOf(cut.from());
            boolean ownLine = cut.prefix().endsWith("\n");
            int line = Integer.parseInt(where.group("line")) - (ownLine ? 1 : 0);
            int column = Integer.parseInt(where.group("column"));
            int shift = line > 1
                    ? 0
                    : start.column() - 1 - (ownLine ? 0 : cut.prefix().length());
            message.append("line ")
                    .append(start.line() + line - 1)
                    .append(", column ")
                    .append(column + shift);
        }
        return new Outcome.Rejected(rejected.code(), message + original.substring(where.end()));
    }

    private int length() {
        return cut.prefix().length() + cut.to() - cut.from() + cut.suffix().length();
    }

    private @Nullable String ownId() {
        Text json = Decoding.strictJson(Text.of(document()));
        try (JsonParser parser = JsonCases.parser(json, 0)) {
            JsonCursor cursor = new JsonCursor(json, parser, 0);
            cursor.next();
            while (cursor.next() == JsonToken.FIELD_NAME) {
                boolean isId = Field.named(parser.currentName()) == Field.ID;
                cursor.next();
                if (isId) {
                    return cursor.atStringOrNumber() ? cursor.id() : null;
                }
                parser.skipChildren();
            }
            return null;
        } catch (IOException brokenBeforeItsId) {
            return null;
        }
    }
}
