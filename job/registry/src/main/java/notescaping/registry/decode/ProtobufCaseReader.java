package notescaping.registry.decode;

import static java.util.Objects.requireNonNull;
import static notescaping.registry.decode.DirectSolver.require;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.rules.BuildingArrays;
import org.jspecify.annotations.Nullable;

/** Reads one Protobuf value for {@link DirectSolver}, if it is a bare case. An absent number stays 0, which is invalid. */
final class ProtobufCaseReader {
    private final Map<Descriptor, MessageType> types;
    private final WireCursor in;
    private final DirectSolver solver;
    private final long[] numbers = new long[BuildingArrays.LADDER_SIZE];
    private @Nullable MessageType ladderType;

    ProtobufCaseReader(Map<Descriptor, MessageType> types, byte[] bytes, int offset, DirectSolver solver) {
        this.types = types;
        this.in = new WireCursor(bytes, offset);
        this.solver = solver;
    }

    void read(MessageType type) throws IOException {
        require(type.isPlainCase());
        while (in.offset() < in.bytes.length) {
            int tag = in.tag();
            int index = type.indexOf(tag);
            FieldRole role = index < 0 ? FieldRole.IGNORED : type.names().role(index);
            if (role == FieldRole.IGNORED) {
                pass(tag);
            } else if (type.typeOf(index) == FieldDescriptor.Type.MESSAGE) {
                ladderType = ladderType == null
                        ? requireNonNull(types.get(type.fields().get(index).getMessageType()))
                        : ladderType;
                ladder(ladderType);
            } else {
                field(role, type.typeOf(index), tag);
            }
        }
    }

    private void field(FieldRole role, FieldDescriptor.Type type, int tag) throws IOException {
        if (type == FieldDescriptor.Type.STRING) {
            int length = in.small();
            solver.readString(role, in.bytes, in.skip(length), length);
        } else if (role != FieldRole.FLOOR_COSTS) {
            solver.readInteger(role, integer(type));
        } else if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
            long end = (long) in.small() + in.offset();
            while (in.offset() < end) {
                solver.building.add(role, integer(type));
            }
            require(in.offset() == end);
        } else {
            solver.building.add(role, integer(type));
        }
    }

    private void ladder(MessageType type) throws IOException {
        require(type.isPlainLadder());
        Arrays.fill(numbers, 0);
        long end = (long) in.small() + in.offset();
        while (in.offset() < end) {
            int tag = in.tag();
            int index = type.indexOf(tag);
            int ladderIndex = index < 0 ? -1 : type.names().ladderIndex(index);
            if (ladderIndex < 0) {
                pass(tag);
            } else {
                numbers[ladderIndex] = integer(type.typeOf(index));
            }
        }
        require(in.offset() == end);
        solver.building.addLadder(numbers);
    }

    /** Gives up on a negative number, and on one that its type would cut short. */
    private long integer(FieldDescriptor.Type type) throws IOException {
        if (type == FieldDescriptor.Type.INT32) {
            return in.small();
        }
        long value =
                switch (type) {
                    case SINT32, SINT64 -> WireCursor.unzigzag(in.small());
                    case FIXED32, SFIXED32 -> in.fixed(Integer.BYTES);
                    case FIXED64, SFIXED64 -> in.fixed(Long.BYTES);
                    default -> in.varint(10);
                };
        require(value >= 0 && (value <= Integer.MAX_VALUE || type.getJavaType() == FieldDescriptor.JavaType.LONG));
        return value;
    }

    private void pass(int tag) throws IOException {
        require(WireFormat.getTagFieldNumber(tag) > 0);
        switch (WireFormat.getTagWireType(tag)) {
            case WireFormat.WIRETYPE_VARINT -> in.varint(10);
            case WireFormat.WIRETYPE_FIXED32 -> in.skip(Integer.BYTES);
            case WireFormat.WIRETYPE_FIXED64 -> in.skip(Long.BYTES);
            case WireFormat.WIRETYPE_LENGTH_DELIMITED -> in.skip(in.small());
            default -> throw new DirectSolver.GiveUp();
        }
    }
}
