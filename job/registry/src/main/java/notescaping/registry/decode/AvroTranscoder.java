package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import notescaping.registry.link.AvroLinker;
import notescaping.registry.link.SchemaLimits;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.rules.BuildingArrays;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Transcodes Avro to JSON. A union becomes its branch, an enum its symbol, a decimal a number, a UUID its text, and other
 * bytes base64.
 */
final class AvroTranscoder implements Transcoder {

    private static final int UUID_BYTES = 16;

    private final SchemaLimits limits = new SchemaLimits();
    private final Schema root;
    private final IdentityHashMap<Schema, AvroRecord> records = new IdentityHashMap<>();
    private final Set<String> fieldNames = new HashSet<>();

    /** Each reference must come after the references that it needs. */
    AvroTranscoder(String text, Map<String, String> references) {
        root = AvroLinker.link(text, references, limits);
        Deque<Schema> left = new ArrayDeque<>(List.of(root));
        while (!left.isEmpty()) {
            left.addAll(visit(left.pop()));
        }
    }

    /** Indexes a record's field names, and returns the schemas nested in this one. */
    private Collection<Schema> visit(Schema schema) {
        if (schema.getType() == Schema.Type.RECORD && !records.containsKey(schema)) {
            AvroRecord record = AvroRecord.of(schema);
            records.put(schema, record);
            schema.getFields().forEach(field -> fieldNames.add(field.name()));
            return record.types();
        }
        return switch (schema.getType()) {
            case ARRAY -> List.of(schema.getElementType());
            case MAP -> List.of(schema.getValueType());
            case UNION -> schema.getTypes();
            default -> List.of();
        };
    }

    @Override
    public Set<String> fieldNames() {
        return fieldNames;
    }

    @Override
    public SchemaLimits limits() {
        return limits;
    }

    @Override
    public void write(byte[] value, int offset, JsonOutput output) throws IOException {
        if (root.getType() == Schema.Type.BYTES) {
            // Confluent's serializer writes these with no length.
            output.kept().writeBinary(value, offset, value.length - offset);
            return;
        }
        ValueReader pass = new ValueReader(value, offset, output);
        try {
            pass.value(root, output.kept(), 0, false);
        } catch (EOFException e) {
            throw new SchemaMismatchException("the bytes end early", e);
        } catch (InvalidNumberEncodingException | AvroRuntimeException | UnsupportedOperationException e) {
            throw new SchemaMismatchException("a number or a count is malformed", e);
        }
        if (pass.left() > 0) {
            throw new SchemaMismatchException(pass.left() + " bytes are left over");
        }
    }

    @Override
    public void readDirectly(byte[] value, int offset, DirectSolver solver) throws IOException {
        new AvroCaseReader(records, value, offset, solver).read(root);
    }

    private record Passed(Schema type, int offset) {}

    /** Reads one value. */
    private final class ValueReader {
        private final byte[] bytes;
        private final BinaryDecoder in;
        private final JsonOutput output;

        /**
         * How many more array and map items are allowed. Null items take no bytes, so a count alone could claim any
         * number.
         */
        private long itemsLeft;

        ValueReader(byte[] bytes, int offset, JsonOutput output) {
            this.bytes = bytes;
            this.in = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
            this.output = output;
            this.itemsLeft = bytes.length;
        }

        int left() throws IOException {
            return in.inputStream().available();
        }

        void value(Schema schema, JsonGenerator json, int depth, boolean inLadders) throws IOException {
            switch (schema.getType()) {
                case NULL -> json.writeNull();
                case BOOLEAN -> json.writeBoolean(in.readBoolean());
                case INT -> json.writeNumber(in.readInt());
                case LONG -> json.writeNumber(in.readLong());
                case FLOAT -> json.writeNumber(requireBytes(Float.BYTES).readFloat());
                case DOUBLE -> json.writeNumber(requireBytes(Double.BYTES).readDouble());
                case ENUM -> json.writeString(choice(schema.getEnumSymbols(), in.readEnum(), "symbol"));
                case STRING -> {
                    int length = length(in.readLong());
                    JsonOutput.writeString(bytes, pass(length), length, json);
                }
                case BYTES -> binary(schema, length(in.readLong()), json);
                case FIXED -> binary(schema, length(schema.getFixedSize()), json);
                case UNION -> value(branch(schema), json, depth, inLadders);
                case ARRAY -> array(schema.getElementType(), json, JsonOutput.inside(depth), inLadders);
                case MAP -> map(schema.getValueType(), json, JsonOutput.inside(depth));
                case RECORD -> record(schema, json, JsonOutput.inside(depth), inLadders);
            }
        }

        private void array(Schema element, JsonGenerator json, int depth, boolean inLadders) throws IOException {
            json.writeStartArray();
            for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
                for (long i = items(block); i > 0; i--) {
                    value(element, json, depth, inLadders);
                }
            }
            json.writeEndArray();
        }

        private void map(Schema values, JsonGenerator json, int depth) throws IOException {
            json.writeStartObject();
            for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
                for (long i = items(block); i > 0; i--) {
                    int length = length(in.readLong());
                    json.writeFieldName(new String(bytes, pass(length), length, UTF_8));
                    value(values, json, depth, false);
                }
            }
            json.writeEndObject();
        }

        private void record(Schema schema, JsonGenerator json, int depth, boolean inLadders) throws IOException {
            AvroRecord record = requireNonNull(records.get(schema));
            FieldNames names = record.names();
            List<Schema> fields = record.types();
            if (json == output.kept() && inLadders && names.isLadder() && output.shortensLadders()) {
                ladder(fields, names, json, depth);
            } else {
                object(fields, names, json, depth);
            }
        }

        private void object(List<Schema> fields, FieldNames names, JsonGenerator json, int depth) throws IOException {
            json.writeStartObject();
            for (int i = 0; i < fields.size(); i++) {
                if (json == output.kept() && output.drops(names, i)) {
                    value(fields.get(i), output.dropped(), depth, false);
                } else {
                    json.writeFieldName(names.name(i));
                    value(fields.get(i), json, depth, names.role(i) == FieldRole.LADDERS);
                }
            }
            json.writeEndObject();
        }

        /** The fields come in any order, so one that is not an integer is passed, and read again in its turn. */
        private void ladder(List<Schema> fields, FieldNames names, JsonGenerator json, int depth) throws IOException {
            long[] numbers = new long[BuildingArrays.LADDER_SIZE];
            Passed[] others = null;
            for (int i = 0; i < fields.size(); i++) {
                Schema type = branch(fields.get(i));
                int number = names.ladderIndex(i);
                if (number >= 0 && isInteger(type)) {
                    numbers[number] = readInteger(type);
                    continue;
                }
                if (number >= 0) {
                    others = others == null ? new Passed[numbers.length] : others;
                    others[number] = new Passed(type, bytes.length - left());
                }
                value(type, output.dropped(), depth, false);
            }
            if (others == null) {
                json.writeArray(numbers, 0, numbers.length);
                return;
            }
            json.writeStartArray();
            for (int i = 0; i < numbers.length; i++) {
                if (others[i] == null) {
                    json.writeNumber(numbers[i]);
                } else {
                    new ValueReader(bytes, others[i].offset(), output).value(others[i].type(), json, depth, false);
                }
            }
            json.writeEndArray();
        }

        private long readInteger(Schema type) throws IOException {
            return type.getType() == Schema.Type.INT ? in.readInt() : in.readLong();
        }

        private void binary(Schema schema, int length, JsonGenerator json) throws IOException {
            String logicalType = schema.getProp(AvroLinker.READ_AS);
            if ("decimal".equals(logicalType)) {
                JsonOutput.writeDecimal(bytes, pass(length), length, (Integer) schema.getObjectProp("scale"), json);
            } else if ("big-decimal".equals(logicalType) && schema.getType() == Schema.Type.BYTES) {
                int leftAfter = left() - length;
                int digits = length(in.readLong());
                JsonOutput.writeDecimal(bytes, pass(digits), digits, in.readInt(), json);
                if (left() != leftAfter) {
                    throw new SchemaMismatchException("a big-decimal does not hold just digits and a scale");
                }
            } else if ("uuid".equals(logicalType) && schema.getType() == Schema.Type.FIXED && length == UUID_BYTES) {
                ByteBuffer halves = ByteBuffer.wrap(bytes, pass(length), length);
                json.writeString(new UUID(halves.getLong(), halves.getLong()).toString());
            } else {
                json.writeBinary(bytes, pass(length), length);
            }
        }

        /** For a union, reads and returns the branch. Any other schema is returned as it is. */
        private Schema branch(Schema schema) throws IOException {
            return schema.getType() == Schema.Type.UNION ? choice(schema.getTypes(), in.readIndex(), "branch") : schema;
        }

        private <T> T choice(List<T> choices, int index, String what) throws SchemaMismatchException {
            if (index < 0 || index >= choices.size()) {
                throw new SchemaMismatchException(
                        "it names " + what + " " + index + ", but there are " + choices.size() + ", counted from 0");
            }
            return choices.get(index);
        }

        private long items(long count) throws SchemaMismatchException {
            itemsLeft -= count;
            if (itemsLeft < 0) {
                throw new SchemaMismatchException(
                        "it claims " + count + " items, in a value of " + bytes.length + " bytes");
            }
            return count;
        }

        private int length(long claimed) throws IOException {
            if (claimed < 0 || claimed > left()) {
                throw new SchemaMismatchException("it claims " + claimed + " bytes, but " + left() + " are left");
            }
            return (int) claimed;
        }

        /** Throws unless this many bytes are left. Avro's decoder reads a float before it checks for the end. */
        private BinaryDecoder requireBytes(int count) throws IOException {
            if (left() < count) {
                throw new EOFException();
            }
            return in;
        }

        /** Skips bytes without copying them, and returns where they start. */
        private int pass(int length) throws IOException {
            int from = bytes.length - left();
            in.skipFixed(length);
            return from;
        }
    }

    static boolean isInteger(Schema type) {
        return type.getType() == Schema.Type.INT || type.getType() == Schema.Type.LONG;
    }
}
