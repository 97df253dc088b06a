package notescaping.result;

import static java.util.stream.Collectors.joining;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Results in Protobuf. */
final class ProtobufResults implements FieldWriter {
    private final CodedOutputStream message;

    ProtobufResults(OutputStream out) {
        this.message = CodedOutputStream.newInstance(out);
    }

    /** The text of schemas/result.proto. */
    static String schema() {
        return ResultField.ALL.stream()
                .map(field -> "  // %s\n  %s %s = %d;\n"
                        .formatted(field.description, typeOf(field), field.fieldName, field.number))
                .collect(joining("", """
                        syntax = "proto3";

                        package notescaping;

                        option java_outer_classname = "ResultProto";

                        // One case's result, as --results-format protobuf writes it. Its fields are named as in every other format.
                        message Result {
                        """, "}\n"));
    }

    private static String typeOf(ResultField field) {
        String presence = field.optional ? "optional " : "";
        return switch (field.type) {
            case STRING -> presence + "string";
            case INT -> presence + "int32";
            case LONG -> presence + "int64";
            case BOOLEAN -> presence + "bool";
            case INTS -> "repeated int32";
        };
    }

    @Override
    public void text(ResultField field, String value) throws IOException {
        message.writeString(field.number, value);
    }

    /** An int32 is encoded as the same int64 is. */
    @Override
    public void number(ResultField field, long value) throws IOException {
        message.writeInt64(field.number, value);
    }

    @Override
    public void flag(ResultField field, boolean value) throws IOException {
        message.writeBool(field.number, value);
    }

    @Override
    public void numbers(ResultField field, List<Integer> values) throws IOException {
        int bytes = 0;
        for (int value : values) {
            bytes += CodedOutputStream.computeInt32SizeNoTag(value);
        }
        message.writeTag(field.number, WireFormat.WIRETYPE_LENGTH_DELIMITED);
        message.writeUInt32NoTag(bytes);
        for (int value : values) {
            message.writeInt32NoTag(value);
        }
    }

    @Override
    public void absent(ResultField field) {}

    @Override
    public void end() throws IOException {
        message.flush();
    }

    static Map<ResultField, Object> read(byte[] value, int offset) throws IOException {
        Map<ResultField, Object> fields = new EnumMap<>(ResultField.class);
        CodedInputStream message = CodedInputStream.newInstance(value, offset, value.length - offset);
        for (int tag = message.readTag(); tag != 0; tag = message.readTag()) {
            int number = WireFormat.getTagFieldNumber(tag);
            if (number <= ResultField.ALL.size()) {
                ResultField field = ResultField.ALL.get(number - 1);
                fields.put(field, read(message, field.type));
            } else {
                message.skipField(tag);
            }
        }
        return fields;
    }

    private static Object read(CodedInputStream message, ResultField.Type type) throws IOException {
        return switch (type) {
            case STRING -> message.readString();
            case INT -> message.readInt32();
            case LONG -> message.readInt64();
            case BOOLEAN -> message.readBool();
            case INTS -> {
                List<Integer> numbers = new ArrayList<>();
                int outerLimit = message.pushLimit(message.readRawVarint32());
                while (!message.isAtEnd()) {
                    numbers.add(message.readInt32());
                }
                message.popLimit(outerLimit);
                yield numbers;
            }
        };
    }
}
