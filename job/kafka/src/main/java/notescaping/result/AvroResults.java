package notescaping.result;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/** Results in Avro. An optional field is a union of null and its type. */
final class AvroResults implements FieldWriter {
    private final Encoder avro;

    AvroResults(OutputStream out) {
        this.avro = EncoderFactory.get().directBinaryEncoder(out, null);
    }

    /** The text of schemas/result.avsc. */
    static String schema() {
        return ResultField.ALL.stream()
                .map(field -> "    {\"name\": \"%s\", \"type\": %s,\n     \"doc\": \"%s\"}"
                        .formatted(
                                field.fieldName,
                                field.optional
                                        ? "[\"null\", " + nameOf(field.type) + "], \"default\": null"
                                        : nameOf(field.type),
                                field.description))
                .collect(joining(",\n", """
                        {
                          "type": "record",
                          "name": "Result",
                          "namespace": "notescaping",
                          "doc": "One case's result, as --results-format avro writes it.",
                          "fields": [
                        """, "\n  ]\n}\n"));
    }

    private static String nameOf(ResultField.Type type) {
        return type == ResultField.Type.INTS
                ? "{\"type\": \"array\", \"items\": \"int\"}"
                : '"' + type.name().toLowerCase(Locale.ROOT) + '"';
    }

    private Encoder present(ResultField field) throws IOException {
        if (field.optional) {
            avro.writeIndex(1);
        }
        return avro;
    }

    @Override
    public void text(ResultField field, String value) throws IOException {
        present(field).writeString(value);
    }

    /** An int is encoded as the long of the same value is. */
    @Override
    public void number(ResultField field, long value) throws IOException {
        present(field).writeLong(value);
    }

    @Override
    public void flag(ResultField field, boolean value) throws IOException {
        present(field).writeBoolean(value);
    }

    @Override
    public void numbers(ResultField field, List<Integer> values) throws IOException {
        present(field).writeArrayStart();
        avro.setItemCount(values.size());
        for (int value : values) {
            avro.startItem();
            avro.writeInt(value);
        }
        avro.writeArrayEnd();
    }

    @Override
    public void absent(ResultField field) throws IOException {
        avro.writeIndex(0);
    }

    @Override
    public void end() {}

    static Map<ResultField, Object> read(byte[] value, int offset) throws IOException {
        Map<ResultField, Object> fields = new EnumMap<>(ResultField.class);
        Decoder avro = DecoderFactory.get().binaryDecoder(value, offset, value.length - offset, null);
        try {
            for (ResultField field : ResultField.ALL) {
                if (!field.optional || avro.readIndex() != 0) {
                    fields.put(field, read(avro, field.type));
                }
            }
        } catch (AvroRuntimeException | UnsupportedOperationException badLength) {
            throw new IOException(badLength);
        }
        return fields;
    }

    private static Object read(Decoder avro, ResultField.Type type) throws IOException {
        return switch (type) {
            case STRING -> avro.readString();
            case INT -> avro.readInt();
            case LONG -> avro.readLong();
            case BOOLEAN -> avro.readBoolean();
            case INTS -> {
                List<Integer> numbers = new ArrayList<>();
                for (long left = avro.readArrayStart(); left > 0; left = left > 1 ? left - 1 : avro.arrayNext()) {
                    numbers.add(avro.readInt());
                }
                yield numbers;
            }
        };
    }
}
