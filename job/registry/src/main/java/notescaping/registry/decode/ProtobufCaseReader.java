package notescaping.registry.decode;

import static java.util.Objects.requireNonNull;
import static notescaping.registry.decode.DirectSolver.require;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Map;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.rules.BuildingArrays;
import org.jspecify.annotations.Nullable;

/** Reads one Protobuf value for {@link DirectSolver}, if it is a bare case. An absent number stays 0, which is invalid. */
final class ProtobufCaseReader {
    private final Map<Descriptor, MessageType> types;
    private final byte[] bytes;
    private final int offset;
    private final CodedInputStream in;
    private final DirectSolver solver;
    private final long[] numbers = new long[BuildingArrays.LADDER_SIZE];
    private @Nullable MessageType ladderType;

    ProtobufCaseReader(Map<Descriptor, MessageType> types, byte[] bytes, int offset, DirectSolver solver) {
        this.types = types;
        this.bytes = bytes;
        this.offset = offset;
        this.in = CodedInputStream.newInstance(bytes, offset, bytes.length - offset);
        this.solver = solver;
    }

    void read(MessageType type) throws IOException {
        require(type.isPlainCase());
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            int index = type.indexOf(tag);
            FieldRole role = index < 0 ? FieldRole.IGNORED : type.names().role(index);
            if (role == FieldRole.IGNORED) {
                require(in.skipField(tag));
            } else {
                field(role, type.fields().get(index), type.typeOf(index), tag);
            }
        }
    }

    private void field(FieldRole role, FieldDescriptor field, FieldDescriptor.Type type, int tag) throws IOException {
        if (type == FieldDescriptor.Type.MESSAGE) {
            ladderType = ladderType == null ? requireNonNull(types.get(field.getMessageType())) : ladderType;
            ladder(ladderType);
        } else if (type == FieldDescriptor.Type.STRING) {
            int length = in.readRawVarint32();
            in.skipRawBytes(length);
            solver.readString(role, bytes, offset + in.getTotalBytesRead() - length, length);
        } else if (role != FieldRole.FLOOR_COSTS) {
            long number = ProtoScalars.readInteger(type, in);
            require(number >= 0); // It may be unsigned.
            solver.readInteger(role, number);
        } else if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
            int outer = in.pushLimit(in.readRawVarint32());
            while (!in.isAtEnd()) {
                solver.building.add(role, ProtoScalars.readInteger(type, in));
            }
            in.popLimit(outer);
        } else {
            solver.building.add(role, ProtoScalars.readInteger(type, in));
        }
    }

    private void ladder(MessageType type) throws IOException {
        int outer = in.pushLimit(in.readRawVarint32());
        require(type.isPlainLadder() && type.readLadder(in, numbers));
        in.popLimit(outer);
        for (long number : numbers) {
            solver.building.add(FieldRole.LADDERS, number);
        }
    }
}
