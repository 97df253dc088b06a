package notescaping.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** The headers of this project. Their values are UTF-8 text. */
public final class EscapeHeaders {
    public static final String UPLOAD = "escape.upload";
    public static final String PART = "escape.part";
    public static final String ERROR_CODE = "escape.error.code";
    public static final String ERROR_MESSAGE = "escape.error.message";

    /** The fault's line and column, as in "3:7", if it has one place in the document. */
    public static final String ERROR_POSITION = "escape.error.position";

    /** On an OUT_OF_RANGE letter: the --max-size that the job ran with. */
    public static final String ERROR_MAX_SIZE = "escape.error.max.size";

    /** On a dead letter: the own id of a case in the record. There is one for each that could be read. */
    public static final String CASE_ID = "escape.case.id";

    public static final String SOURCE_TOPIC = "escape.source.topic";
    public static final String SOURCE_PARTITION = "escape.source.partition";
    public static final String SOURCE_OFFSET = "escape.source.offset";
    public static final String SOURCE_TIMESTAMP = "escape.source.timestamp";

    /** On every output: see {@link SourceLog}. */
    public static final String SOURCE_LOG = "escape.source.log";

    /** On an upload's last output: see {@link SourceParts}. */
    public static final String SOURCE_PARTS = "escape.source.parts";

    public static final String TRUNCATED = "escape.truncated";

    /**
     * How many bytes of a record's key and headers were not kept when it was read. It stays on the dead letter and on
     * any copy, so that what is left of the record is never answered.
     */
    public static final String DROPPED = "escape.dropped";

    public static final String REPLAYS = "escape.replays";

    /** On a replayed or repaired record: the position of the original that it is a copy of. */
    public static final String COPY_OF = "escape.copy.of";

    /** On a mended upload: the other parts that it replaces, in the form of {@link SourceParts}. */
    public static final String COPY_PARTS = "escape.copy.parts";

    private static final Set<String> FAILURE_HEADERS = Set.of(
            ERROR_CODE,
            ERROR_MESSAGE,
            ERROR_POSITION,
            ERROR_MAX_SIZE,
            CASE_ID,
            SOURCE_TOPIC,
            SOURCE_PARTITION,
            SOURCE_OFFSET,
            SOURCE_TIMESTAMP,
            SOURCE_LOG,
            SOURCE_PARTS,
            TRUNCATED);

    private EscapeHeaders() {}

    public static Header of(String name, Object value) {
        return new RecordHeader(name, value.toString().getBytes(UTF_8));
    }

    /** The text of the last header of this name. */
    public static Optional<String> text(Iterable<Header> headers, String name) {
        byte[] value = null;
        for (Header header : headers) {
            value = header.key().equals(name) ? header.value() : value;
        }
        return Optional.ofNullable(value).map(bytes -> new String(bytes, UTF_8));
    }

    public static boolean isOurs(Header header) {
        return header.key().startsWith("escape.");
    }

    /**
     * Whether the job adds this header to dead letters. Those from an earlier failure are dropped, so they never pile
     * up.
     */
    public static boolean describesFailure(Header header) {
        return FAILURE_HEADERS.contains(header.key());
    }
}
