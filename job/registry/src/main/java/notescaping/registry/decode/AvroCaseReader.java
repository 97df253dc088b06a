package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static notescaping.registry.decode.DirectSolver.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import notescaping.registry.link.AvroLinker;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.rules.BuildingArrays;
import org.apache.avro.Schema;

/** Reads one Avro value for {@link DirectSolver}: a case, bare or in an envelope. What it passes over, it checks. */
final class AvroCaseReader {
    private static final int MOST_ENVELOPES = 3;
    private static final int LEVELS = 12;
    private static final int LONGEST_DECIDING_VALUE = 64;

    private final Map<Schema, AvroRecord> records;
    private final byte[] bytes;
    private final WireCursor in;
    private final DirectSolver solver;

    /** Bounds the items and the values that are passed, since one that is null or empty takes no bytes. */
    private long stepsLeft;

    AvroCaseReader(Map<Schema, AvroRecord> records, byte[] bytes, int offset, DirectSolver solver) {
        this.records = records;
        this.bytes = bytes;
        this.in = new WireCursor(bytes, offset);
        this.solver = solver;
        this.stepsLeft = 2L * bytes.length;
    }

    void read(Schema root) throws IOException {
        object(branch(root), MOST_ENVELOPES);
        require(in.offset() == bytes.length);
    }

    private void object(Schema schema, int envelopesLeft) throws IOException {
        AvroRecord record = recordOf(schema);
        List<String> deciding = new ArrayList<>(0);
        for (int i = 0; i < record.types().size(); i++) {
            Schema type = branch(record.types().get(i));
            FieldRole role = record.names().role(i);
            switch (role) {
                case IGNORED -> pass(type, LEVELS);
                case DECIDING -> deciding.add(json(type));
                case PAYLOAD -> {
                    require(envelopesLeft > 0);
                    object(type, envelopesLeft - 1);
                }
                case ID -> {
                    require(record.names().isCase()); // An envelope's own id is not the case's.
                    field(role, type);
                }
                case UNUSUAL -> throw new DirectSolver.GiveUp();
                default -> field(role, type);
            }
        }
        require(record.names().holdsCase(deciding));
    }

    private void field(FieldRole role, Schema type) throws IOException {
        switch (type.getType()) {
            case NULL -> require(role == FieldRole.ID);
            case STRING -> {
                int length = count();
                solver.readString(role, bytes, in.skip(length), length);
            }
            case ARRAY -> {
                require(role == FieldRole.FLOOR_COSTS || role == FieldRole.LADDERS);
                for (long count = count(); count > 0; count = count()) {
                    if (role == FieldRole.LADDERS) {
                        ladders(type.getElementType(), count);
                    } else {
                        numbers(role, type.getElementType(), count);
                    }
                }
            }
            default -> solver.readInteger(role, integer(type));
        }
    }

    private void numbers(FieldRole role, Schema element, long count) throws IOException {
        for (long i = 0; i < count; i++) {
            solver.building.add(role, integer(element));
        }
    }

    private void ladders(Schema element, long count) throws IOException {
        long[] numbers = new long[BuildingArrays.LADDER_SIZE];
        AvroRecord usual = records.get(element);
        if (usual != null && usual.isPlainLadder()) {
            plainLadders(usual.names(), count);
            return;
        }
        for (long ladder = 0; ladder < count; ladder++) {
            Schema type = usual == null ? branch(element) : element;
            if (type.getType() == Schema.Type.ARRAY) {
                require(count() == numbers.length);
                numbers(FieldRole.LADDERS, type.getElementType(), numbers.length);
                require(count() == 0);
            } else {
                namedLadder(usual == null ? recordOf(type) : usual, numbers);
            }
        }
    }

    /** The hot loop. */
    private void plainLadders(FieldNames names, long count) throws IOException {
        long[] numbers = new long[BuildingArrays.LADDER_SIZE];
        for (long ladder = 0; ladder < count; ladder++) {
            for (int i = 0; i < BuildingArrays.LADDER_SIZE; i++) {
                numbers[names.ladderIndex(i)] = WireCursor.unzigzag(in.varint(3));
            }
            solver.building.addLadder(numbers);
        }
    }

    private void namedLadder(AvroRecord record, long[] numbers) throws IOException {
        require(record.names().isLadder());
        for (int i = 0; i < record.types().size(); i++) {
            int index = record.names().ladderIndex(i);
            if (index >= 0) {
                numbers[index] = integer(record.types().get(i));
            } else {
                pass(record.types().get(i), LEVELS);
            }
        }
        solver.building.addLadder(numbers);
    }

    private long integer(Schema schema) throws IOException {
        Schema.Type type = schema.getType() == Schema.Type.INT
                ? Schema.Type.INT
                : branch(schema).getType();
        require(type == Schema.Type.INT || type == Schema.Type.LONG);
        return WireCursor.unzigzag(type == Schema.Type.INT ? in.small() : in.varint(10));
    }

    private String json(Schema type) throws IOException {
        return switch (type.getType()) {
            case NULL -> "null";
            case BOOLEAN -> Boolean.toString(in.fixed(1) == 1);
            case ENUM -> quoted(choice(type.getEnumSymbols()));
            case STRING -> {
                int length = count();
                yield quoted(new String(bytes, in.skip(length), length, ISO_8859_1));
            }
            default -> throw new DirectSolver.GiveUp();
        };
    }

    private static String quoted(String text) throws IOException {
        require(text.length() <= LONGEST_DECIDING_VALUE && FieldRole.isPlain(text));
        return '"' + text + '"';
    }

    private void pass(Schema type, int levels) throws IOException {
        require(levels > 0 && --stepsLeft > 0);
        switch (type.getType()) {
            case NULL -> {}
            case BOOLEAN -> in.skip(1);
            case INT, LONG -> integer(type);
            case FLOAT -> in.skip(Float.BYTES);
            case DOUBLE -> in.skip(Double.BYTES);
            case ENUM -> choice(type.getEnumSymbols());
            case STRING -> in.skip(count());
            case BYTES -> {
                require(!"big-decimal".equals(type.getProp(AvroLinker.READ_AS)));
                in.skip(count());
            }
            case FIXED -> in.skip(type.getFixedSize());
            case UNION -> pass(branch(type), levels);
            case ARRAY, MAP -> passItems(type, levels - 1);
            case RECORD -> {
                for (Schema field : recordOf(type).types()) {
                    pass(field, levels - 1);
                }
            }
        }
    }

    private void passItems(Schema type, int levels) throws IOException {
        boolean map = type.getType() == Schema.Type.MAP;
        for (long count = count(); count > 0; count = count > 1 ? count - 1 : count()) {
            if (map) {
                in.skip(count());
            }
            pass(map ? type.getValueType() : type.getElementType(), levels);
        }
    }

    private AvroRecord recordOf(Schema schema) throws IOException {
        require(schema.getType() == Schema.Type.RECORD);
        return requireNonNull(records.get(schema));
    }

    private Schema branch(Schema schema) throws IOException {
        return schema.getType() == Schema.Type.UNION ? choice(schema.getTypes()) : schema;
    }

    private <T> T choice(List<T> choices) throws IOException {
        int index = count();
        require(index < choices.size());
        return choices.get(index);
    }

    /** Reads a length, an index or a block's count. It gives up on a negative one, which few writers use for a block. */
    private int count() throws IOException {
        int zigzag = in.small();
        require((zigzag & 1) == 0);
        return zigzag >>> 1;
    }
}
