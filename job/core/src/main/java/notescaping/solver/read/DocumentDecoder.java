package notescaping.solver.read;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.List;
import notescaping.solver.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Detects a document's encoding and converts it to UTF-8. Known binary formats are rejected here. */
public final class DocumentDecoder {

    private static final int SNIFF_BYTES = 64;

    /** A binary format, known by its first bytes. */
    private record Signature(String name, String magic) {}

    private static final List<Signature> SIGNATURES = List.of(
            new Signature("gzip", "\037\213"),
            new Signature("a zip archive (or an office document)", "PK\003\004"),
            new Signature("a zip archive", "PK\005\006"),
            new Signature("zstd", "(\265/\375"),
            new Signature("LZ4", "\004\"M\030"),
            new Signature("xz", "\3757zXZ"),
            new Signature("bzip2", "BZh91AY"),
            new Signature("an Avro file", "Obj\001"),
            new Signature("Avro in single-object encoding", "\303\001"),
            new Signature("Parquet", "PAR1\025"),
            new Signature("PDF", "%PDF-"),
            new Signature("a PNG picture", "\211PNG"),
            new Signature("a serialized Java object", "\254\355\000\005"));

    private DocumentDecoder() {}

    public static ByteText decode(byte[] document) {
        ByteText raw = ByteText.of(document);
        int first = raw.at(0);
        if ((first == '{' || Digits.is(first)) && raw.at(1) != 0) {
            return raw;
        }
        Charset wide = wideCharset(raw);
        return unwrap(wide == null ? raw : ByteText.of(new String(document, wide).getBytes(UTF_8)));
    }

    /** Returns UTF-16 or UTF-32 if a byte-order mark, or zero bytes between ASCII characters, show it; else null. */
    public static @Nullable Charset wideCharset(ByteText raw) {
        if (raw.has(0, "\377\376\000\000")) {
            return Charset.forName("UTF-32LE");
        }
        if (raw.has(0, "\000\000\376\377")) {
            return Charset.forName("UTF-32BE");
        }
        if (raw.has(0, "\377\376") || isMostlyAscii16(raw, 1)) {
            return UTF_16LE;
        }
        return raw.has(0, "\376\377") || isMostlyAscii16(raw, 0) ? UTF_16BE : null;
    }

    private static boolean isMostlyAscii16(ByteText raw, int highByte) {
        int units = Math.min(raw.end(), SNIFF_BYTES) / 2;
        int ascii = 0;
        for (int unit = 0; unit < units; unit++) {
            int high = raw.at(2 * unit + highByte);
            int low = raw.at(2 * unit + 1 - highByte);
            if (high == 0 && low < '\t') {
                return false;
            }
            ascii += high == 0 ? 1 : 0;
        }
        return ascii * 2 > units;
    }

    /** Strips a byte-order mark or a schema registry's prefix. Rejects the binary formats that it recognises. */
    public static ByteText unwrap(ByteText raw) {
        for (Signature signature : SIGNATURES) {
            if (raw.has(0, signature.magic())) {
                throw unsupported(signature.name());
            }
        }

        return raw.has(0, "\357\273\277") ? raw.from(3) : WireFormats.strip(raw);
    }

    /** Converts JSON to what a strict parser accepts: UTF-8, with only ASCII white space between tokens. */
    public static ByteText strictJson(ByteText json) {
        int at = json.start();
        while (json.at(at) >= ' ' ? json.at(at) < 0x80 : json.isLineBreak(at)) {
            at++;
        }
        if (at == json.end()) {
            return json;
        }
        ByteText utf8 = isUtf8(json) ? ByteText.of(json.copy(json.start(), json.end())) : fromLegacyCodePage(json);
        return withPlainSpaces(utf8);
    }

    /** Text that is not UTF-8 is taken for Windows-1252. */
    public static ByteText asUtf8(ByteText text) {
        int at = text.start();
        while (at < text.end() && text.at(at) < 0x80) {
            at++;
        }
        return at == text.end() || isUtf8(text) ? text : fromLegacyCodePage(text);
    }

    private static ByteText fromLegacyCodePage(ByteText json) {
        String decoded = new String(
                json.bytes().array(), json.start(), json.end() - json.start(), Charset.forName("windows-1252"));
        return ByteText.of(decoded.getBytes(UTF_8));
    }

    private static boolean isUtf8(ByteText text) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = text.bytes().slice(text.start(), text.end() - text.start());
        CharBuffer out = CharBuffer.allocate(1024);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    /** Replaces unusual white space in place. Each character becomes one space, so that columns do not shift. */
    private static ByteText withPlainSpaces(ByteText json) {
        byte[] bytes = json.bytes().array();
        int length = 0;
        for (int at = 0; at < json.end(); ) {
            int b = json.at(at);
            boolean odd = b != 0xA0 && !json.isLineBreak(at) && json.spaceAt(at) > 0;
            int next = b == '"' ? json.endOfString(at) : at + (odd ? json.spaceAt(at) : 1);
            if (odd) {
                bytes[length++] = ' ';
                at = next;
            }
            while (at < next) {
                bytes[length++] = bytes[at++];
            }
        }
        return new ByteText(json.bytes(), 0, length);
    }

    static InvalidDocumentException unsupported(String format) {
        return new InvalidDocumentException(
                ErrorCode.UNSUPPORTED_FORMAT,
                "the document is " + format + "; only JSON and contest text are read, so unpack or convert it first");
    }
}
