package notescaping.result;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import notescaping.solver.read.WireFormats;

/** Writes results in one format. It reuses its buffer, so it is not thread-safe. */
public final class ResultEncoder {
    /** An upper bound on a result's size without its prefix, id and route, even with the longest topic name. */
    private static final int FIELD_BYTES = 600;

    private final ResultBuffer buffer = new ResultBuffer();
    private final FieldWriter writer;
    private final byte[] prefix;

    /** {@code schemaId} matters only to a format that needs the registry. */
    public ResultEncoder(ResultFormat format, int schemaId) {
        this.writer = switch (format) {
            case JSON, CONNECT_JSON -> new JsonResults(buffer, format == ResultFormat.CONNECT_JSON);
            case AVRO -> new AvroResults(buffer);
            case PROTOBUF -> new ProtobufResults(buffer);
        };
        this.prefix = switch (format) {
            case JSON -> new byte[0];
            case CONNECT_JSON -> JsonResults.connectOpening();
            case AVRO ->
                ByteBuffer.allocate(WireFormats.CONFLUENT_PREFIX_BYTES)
                        .putInt(1, schemaId)
                        .array();
            // The zero after the id says that the value is the schema's first message.
            case PROTOBUF ->
                ByteBuffer.allocate(WireFormats.CONFLUENT_PREFIX_BYTES + 1)
                        .putInt(1, schemaId)
                        .array();
        };
    }

    /** An upper bound on a result's size without its id and route. */
    public int fixedBytes() {
        return prefix.length + FIELD_BYTES;
    }

    public byte[] encode(Result result, boolean withRoute) {
        try {
            buffer.write(prefix);
            result.writeTo(writer, withRoute);
            return buffer.take();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
