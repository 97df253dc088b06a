package notescaping.registry.decode;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.io.IOException;
import java.util.Set;

/** Transcodes Protobuf's scalar values to JSON. */
final class ProtoScalars {
    private static final Set<FieldDescriptor.Type> UNSIGNED = Set.of(
            FieldDescriptor.Type.UINT32,
            FieldDescriptor.Type.FIXED32,
            FieldDescriptor.Type.UINT64,
            FieldDescriptor.Type.FIXED64);

    private ProtoScalars() {}

    static boolean isInteger(FieldDescriptor field) {
        return field.getJavaType() == FieldDescriptor.JavaType.INT
                || field.getJavaType() == FieldDescriptor.JavaType.LONG;
    }

    /** An unsigned value of 2^63 or more is returned as a negative number. */
    static long readInteger(FieldDescriptor.Type type, CodedInputStream in) throws IOException {
        return switch (type) {
            case INT32 -> in.readInt32();
            case UINT32 -> Integer.toUnsignedLong(in.readUInt32());
            case SINT32 -> in.readSInt32();
            case FIXED32 -> Integer.toUnsignedLong(in.readFixed32());
            case SFIXED32 -> in.readSFixed32();
            case INT64, UINT64 -> in.readInt64();
            case SINT64 -> in.readSInt64();
            case FIXED64, SFIXED64 -> in.readFixed64();
            default -> throw new IllegalArgumentException(type + " is not an integer type");
        };
    }

    static void write(FieldDescriptor field, CodedInputStream in, JsonGenerator json) throws IOException {
        switch (field.getType()) {
            case UINT64, FIXED64 -> json.writeNumber(readText(field, in));
            case FLOAT -> json.writeNumber(in.readFloat());
            case DOUBLE -> json.writeNumber(in.readDouble());
            case BOOL -> json.writeBoolean(in.readBool());
            case STRING -> {
                byte[] text = in.readByteArray();
                JsonOutput.writeString(text, 0, text.length, json);
            }
            case BYTES -> json.writeBinary(in.readByteArray());
            case ENUM -> {
                int number = in.readEnum();
                EnumValueDescriptor known = field.getEnumType().findValueByNumber(number);
                json.writeString(known == null ? "unknown " + number : known.getName());
            }
            default -> json.writeNumber(readInteger(field.getType(), in));
        }
    }

    /** Writes the default value of an absent field. */
    static void writeDefault(FieldDescriptor field, JsonGenerator json) throws IOException {
        Object value = field.getDefaultValue();
        if (value instanceof ByteString bytes) {
            json.writeBinary(bytes.toByteArray());
        } else if (value instanceof EnumValueDescriptor constant) {
            json.writeString(constant.getName());
        } else if (value instanceof Number number && UNSIGNED.contains(field.getType())) {
            json.writeNumber(
                    number instanceof Integer small
                            ? Integer.toUnsignedString(small)
                            : Long.toUnsignedString(number.longValue()));
        } else {
            json.writeObject(value);
        }
    }

    static boolean canBeKey(FieldDescriptor field) {
        return isInteger(field)
                || field.getType() == FieldDescriptor.Type.STRING
                || field.getType() == FieldDescriptor.Type.BOOL;
    }

    /** Reads the value as text. The field's type must pass {@link #canBeKey}. */
    static String readText(FieldDescriptor field, CodedInputStream in) throws IOException {
        return switch (field.getType()) {
            case STRING -> in.readString();
            case BOOL -> Boolean.toString(in.readBool());
            case UINT64, FIXED64 -> Long.toUnsignedString(readInteger(field.getType(), in));
            default -> Long.toString(readInteger(field.getType(), in));
        };
    }
}
