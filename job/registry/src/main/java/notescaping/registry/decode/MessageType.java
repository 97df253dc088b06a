package notescaping.registry.decode;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import notescaping.printable.Printable;
import notescaping.solver.read.fast.FieldRole;

/** A Protobuf message type, with its fields sorted by number for fast look-up by tag. */
final class MessageType {
    private final Descriptor descriptor;
    private final List<FieldDescriptor> fields;
    private final int[] numbers;
    private final int[] wireTypes;
    private final FieldDescriptor.Type[] types;

    /** The field of each tag of one byte, which nearly all are; else -1. */
    private final byte[] byShortTag = new byte[Byte.MAX_VALUE + 1];

    private final FieldNames names;
    private final boolean isPlainCase;
    private final boolean isPlainLadder;
    private final boolean isDecimal;

    MessageType(Descriptor descriptor) {
        this.descriptor = descriptor;
        this.fields = descriptor.getFields().stream()
                .sorted(Comparator.comparingInt(FieldDescriptor::getNumber))
                .toList();
        this.numbers = fields.stream().mapToInt(FieldDescriptor::getNumber).toArray();
        this.wireTypes = fields.stream()
                .mapToInt(field -> field.getLiteType().getWireType())
                .toArray();
        this.names =
                new FieldNames(fields.stream().map(FieldDescriptor::getName).toList());
        this.types = fields.stream().map(FieldDescriptor::getType).toArray(FieldDescriptor.Type[]::new);
        for (int tag = 0; tag < byShortTag.length; tag++) {
            int index = Arrays.binarySearch(numbers, WireFormat.getTagFieldNumber(tag));
            byShortTag[tag] = (byte) (index >= 0 && fits(index, tag) ? index : -1);
        }
        this.isPlainCase =
                IntStream.range(0, numbers.length).allMatch(this::isPlainInCase) && names.holdsCase(List.of());
        this.isPlainLadder = names.isLadder()
                && IntStream.range(0, numbers.length)
                        .filter(index -> names.ladderIndex(index) >= 0)
                        .mapToObj(fields::get)
                        .allMatch(field -> ProtoScalars.isInteger(field)
                                && !field.isRepeated()
                                && field.getRealContainingOneof() == null);
        this.isDecimal = descriptor.getFullName().equals("confluent.type.Decimal")
                && fields.stream()
                        .map(field -> field.getName() + (field.isRepeated() ? "[]" : " ") + field.getType())
                        .toList()
                        .equals(List.of("value BYTES", "precision UINT32", "scale INT32"));
    }

    private boolean isPlainInCase(int index) {
        FieldDescriptor field = fields.get(index);
        boolean text = types[index] == FieldDescriptor.Type.STRING && !field.isRepeated();
        boolean usual =
                switch (names.role(index)) {
                    case ID -> text || (ProtoScalars.isInteger(field) && !field.isRepeated());
                    case FLOORS, ROOMS -> ProtoScalars.isInteger(field) && !field.isRepeated();
                    case FLOOR_COSTS -> text || (ProtoScalars.isInteger(field) && field.isRepeated());
                    case LADDERS -> text || (types[index] == FieldDescriptor.Type.MESSAGE && field.isRepeated());
                    default -> false;
                };
        return names.role(index) == FieldRole.IGNORED || (usual && field.getRealContainingOneof() == null);
    }

    /** Whether it is a case whose fields have the usual types. */
    boolean isPlainCase() {
        return isPlainCase;
    }

    FieldDescriptor.Type typeOf(int index) {
        return types[index];
    }

    /** Reads a plain ladder. Returns false unless all five numbers are there and positive. */
    boolean readLadder(CodedInputStream in, long[] into) throws IOException {
        Arrays.fill(into, 0);
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            int index = indexOf(tag);
            int ladderIndex = index < 0 ? -1 : names.ladderIndex(index);
            if (ladderIndex >= 0) {
                into[ladderIndex] = types[index] == FieldDescriptor.Type.INT32
                        ? in.readInt32()
                        : ProtoScalars.readInteger(types[index], in);
            } else if (!in.skipField(tag)) {
                return false;
            }
        }
        for (long number : into) {
            if (number <= 0) {
                return false;
            }
        }
        return true;
    }

    List<FieldDescriptor> fields() {
        return fields;
    }

    FieldNames names() {
        return names;
    }

    /** Whether it is a ladder of five plain integer fields, which can be read in a single pass. */
    boolean isPlainLadder() {
        return isPlainLadder;
    }

    /** Whether it is a wrapper such as Int32Value, which is read as its one field. */
    boolean isWrapper() {
        return descriptor.getFile().getName().equals("google/protobuf/wrappers.proto")
                && fields.size() == 1
                && !fields.get(0).isRepeated();
    }

    boolean isDecimal() {
        return isDecimal;
    }

    /** Whether it has the shape that protoc gives the entries of a map. */
    boolean isMapEntry() {
        return descriptor.getOptions().getMapEntry()
                && fields.size() == 2
                && fields.stream().noneMatch(FieldDescriptor::isRepeated)
                && ProtoScalars.canBeKey(fields.get(0));
    }

    /**
     * Returns the index of the tag's field, or a negative number if it is unknown. Protobuf's own readers skip a field
     * of the wrong wire type. Here it throws, since the value was probably written with another schema.
     */
    int indexOf(int tag) throws SchemaMismatchException {
        return tag >= 0 && tag < byShortTag.length && byShortTag[tag] >= 0 ? byShortTag[tag] : search(tag);
    }

    private int search(int tag) throws SchemaMismatchException {
        int index = Arrays.binarySearch(numbers, WireFormat.getTagFieldNumber(tag));
        if (index >= 0 && !fits(index, tag)) {
            throw new SchemaMismatchException(Printable.quoted(fields.get(index).getName()) + " has the wire type "
                    + WireFormat.getTagWireType(tag) + ", but needs " + wireTypes[index]);
        }
        return index;
    }

    /** Whether a message's own fields all are fields of this type, with their wire types. */
    boolean hasEveryField(CodedInputStream in) throws IOException {
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            int index = Arrays.binarySearch(numbers, WireFormat.getTagFieldNumber(tag));
            if (index < 0 || !fits(index, tag)) {
                return false;
            }
            in.skipField(tag);
        }
        return true;
    }

    private boolean fits(int index, int tag) {
        return WireFormat.getTagWireType(tag) == wireTypes[index] || isPacked(fields.get(index), tag);
    }

    static boolean isPacked(FieldDescriptor field, int tag) {
        return field.isPackable() && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED;
    }
}
