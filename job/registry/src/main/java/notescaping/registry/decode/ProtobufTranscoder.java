package notescaping.registry.decode;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import notescaping.registry.link.ProtoLinker;
import notescaping.registry.link.SchemaLimits;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.rules.BuildingArrays;

/**
 * Transcodes Protobuf to JSON. An absent field becomes its default, or null if the schema tracks its presence. The
 * unset fields of a oneof are left out, and so is an absent id, which proto3 would otherwise make an empty string.
 */
final class ProtobufTranscoder implements Transcoder {
    /** Each message that a prefix may mean costs a pass over the value. */
    private static final int MOST_MEANINGS = 16;

    private final SchemaLimits limits = new SchemaLimits();
    private final FileDescriptor file;
    private final Map<String, List<Descriptor>> bySimpleName = new HashMap<>();
    private final Map<Descriptor, MessageType> types = new HashMap<>();
    private final Set<String> fieldNames = new HashSet<>();

    ProtobufTranscoder(String text, Map<String, String> references) {
        file = ProtoLinker.link(text, references, limits);
        Deque<Descriptor> left = new ArrayDeque<>(file.getMessageTypes());
        while (!left.isEmpty()) {
            Descriptor message = left.pop();
            if (!types.containsKey(message)) {
                types.put(message, new MessageType(message));
                if (message.getFile().equals(file)) {
                    bySimpleName
                            .computeIfAbsent(message.getName(), name -> new ArrayList<>())
                            .add(message);
                }
                left.addAll(message.getNestedTypes());
                for (FieldDescriptor field : message.getFields()) {
                    fieldNames.add(field.getName());
                    if (isMessage(field)) {
                        left.add(field.getMessageType());
                    }
                }
            }
        }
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
        MessagePrefix prefix = MessagePrefix.read(file, bySimpleName, value, offset);
        try {
            if (prefix.types().size() > 1) {
                writeIfUnambiguous(prefix.types(), value, prefix.end(), output);
            } else {
                write(prefix.types().isEmpty() ? firstMessage() : prefix.types().get(0), value, prefix.end(), output);
            }
        } catch (InvalidProtocolBufferException e) {
            throw new SchemaMismatchException("a tag or a number is malformed, or the bytes end early", e);
        }
    }

    @Override
    public void readDirectly(byte[] value, int offset, DirectSolver solver) throws IOException {
        MessagePrefix prefix = MessagePrefix.read(file, bySimpleName, value, offset);
        DirectSolver.require(prefix.types().size() <= 1);
        new ProtobufCaseReader(types, value, prefix.end(), solver)
                .read(typeOf(
                        prefix.types().isEmpty()
                                ? firstMessage()
                                : prefix.types().get(0)));
    }

    private void write(Descriptor type, byte[] value, int from, JsonOutput output) throws IOException {
        new ValueReader(output).message(typeOf(type), value, from, value.length, 0, false);
    }

    /** Of the messages that a prefix may mean, all that could have written these fields must read them alike. */
    private void writeIfUnambiguous(List<Descriptor> meanings, byte[] value, int from, JsonOutput output)
            throws IOException {
        List<Descriptor> fitting = new ArrayList<>();
        for (Descriptor type : meanings.size() > MOST_MEANINGS ? List.<Descriptor>of() : meanings) {
            if (typeOf(type).hasEveryField(CodedInputStream.newInstance(value, from, value.length - from))) {
                fitting.add(type);
            }
        }
        if (fitting.isEmpty()) {
            throw ambiguous(meanings.get(0), meanings.get(1));
        }
        write(fitting.get(0), value, from, output);
        for (Descriptor rival : fitting.subList(1, fitting.size())) {
            try (JsonOutput other = new JsonOutput(output.style(), value.length)) {
                write(rival, value, from, other);
                if (!Arrays.equals(output.toByteArray(), other.toByteArray())) {
                    throw ambiguous(fitting.get(0), rival);
                }
            }
        }
    }

    private static SchemaMismatchException ambiguous(Descriptor one, Descriptor other) {
        return new SchemaMismatchException("it may be the message " + one.getFullName() + " or " + other.getFullName()
                + ", as serializers differ in how they number and name nested messages; declare it at the top level,"
                + " under a name of its own");
    }

    /**
     * With no message index, the value is the schema's first message. If another one could be a case too, don't guess.
     */
    private Descriptor firstMessage() throws SchemaMismatchException {
        List<Descriptor> messages = file.getMessageTypes();
        if (messages.isEmpty()
                || messages.stream()
                        .skip(1)
                        .anyMatch(other -> typeOf(other).names().isCase())) {
            throw new SchemaMismatchException(
                    "it has no message index, so a case must be the schema's first message, and no other");
        }
        return messages.get(0);
    }

    private MessageType typeOf(Descriptor message) {
        return requireNonNull(types.get(message));
    }

    private static boolean isMessage(FieldDescriptor field) {
        return field.getJavaType() == FieldDescriptor.JavaType.MESSAGE;
    }

    /** Reads one value. */
    private final class ValueReader {
        private final JsonOutput output;
        private final JsonGenerator json;
        private final long[] numbers = new long[BuildingArrays.LADDER_SIZE];

        ValueReader(JsonOutput output) {
            this.output = output;
            this.json = output.kept();
        }

        void message(MessageType type, byte[] bytes, int from, int to, int depth, boolean inLadders)
                throws IOException {
            int inside = JsonOutput.inside(depth);
            boolean asArray = inLadders && type.names().isLadder() && output.shortensLadders();
            if (asArray
                    && type.isPlainLadder()
                    && type.readLadder(CodedInputStream.newInstance(bytes, from, to - from), numbers)) {
                json.writeArray(numbers, 0, numbers.length);
                return;
            }
            MessageFields fields = new MessageFields(type, bytes, from, to, output);
            if (asArray) {
                ladder(type.names(), fields, inside);
            } else if (type.isWrapper()) {
                single(fields, 0, inside, false);
            } else if (type.isDecimal()) {
                byte[] unscaled = fields.has(0) ? fields.lastValue(0).readByteArray() : new byte[0];
                int scale = fields.has(2) ? fields.lastValue(2).readInt32() : 0;
                JsonOutput.writeDecimal(unscaled, 0, unscaled.length, scale, json);
            } else {
                object(type, fields, inside);
            }
        }

        private void ladder(FieldNames names, MessageFields fields, int depth) throws IOException {
            json.writeStartArray();
            for (int number = 0; number < BuildingArrays.LADDER_SIZE; number++) {
                int index = names.ladderField(number);
                if (fields.isUnchosen(index)) {
                    json.writeNull();
                } else {
                    value(fields, index, depth, false);
                }
            }
            json.writeEndArray();
        }

        private void object(MessageType type, MessageFields fields, int depth) throws IOException {
            FieldNames names = type.names();
            json.writeStartObject();
            for (int i = 0; i < type.fields().size(); i++) {
                if (!output.drops(names, i)
                        && !fields.isUnchosen(i)
                        && (fields.has(i) || names.role(i) != FieldRole.ID)) {
                    json.writeFieldName(names.name(i));
                    value(fields, i, depth, names.role(i) == FieldRole.LADDERS);
                }
            }
            json.writeEndObject();
        }

        private void value(MessageFields fields, int index, int depth, boolean inLadders) throws IOException {
            FieldDescriptor field = fields.field(index);
            if (isMessage(field)
                    && field.isRepeated()
                    && typeOf(field.getMessageType()).isMapEntry()) {
                map(fields, index, JsonOutput.inside(depth));
            } else if (field.isRepeated()) {
                int inside = JsonOutput.inside(depth);
                json.writeStartArray();
                elements(fields, index, inside, inLadders);
                json.writeEndArray();
            } else if (!fields.has(index) && field.hasPresence() && !field.hasDefaultValue()) {
                json.writeNull();
            } else {
                single(fields, index, depth, inLadders);
            }
        }

        /**
         * Writes a singular field. If it is repeated, the last scalar wins, and messages are merged by joining their
         * bytes.
         */
        private void single(MessageFields fields, int index, int depth, boolean inLadders) throws IOException {
            FieldDescriptor field = fields.field(index);
            if (!isMessage(field)) {
                if (fields.has(index)) {
                    ProtoScalars.write(field, fields.lastValue(index), json);
                } else {
                    ProtoScalars.writeDefault(field, json);
                }
            } else if (fields.has(index) && !fields.hasSeveral(index)) {
                elements(fields, index, depth, inLadders);
            } else {
                ByteArrayOutputStream joined = new ByteArrayOutputStream();
                fields.forEachMessage(index, (from, to) -> {
                    output.countWork(to - from);
                    joined.write(fields.bytes(), from, to - from);
                });
                message(typeOf(field.getMessageType()), joined.toByteArray(), 0, joined.size(), depth, inLadders);
            }
        }

        private void elements(MessageFields fields, int index, int depth, boolean inLadders) throws IOException {
            FieldDescriptor field = fields.field(index);
            if (isMessage(field)) {
                MessageType type = typeOf(field.getMessageType());
                fields.forEachMessage(index, (from, to) -> message(type, fields.bytes(), from, to, depth, inLadders));
                return;
            }
            fields.forEach(index, (tag, in, base) -> {
                if (MessageType.isPacked(field, tag)) {
                    int outer = in.pushLimit(in.readRawVarint32());
                    while (!in.isAtEnd()) {
                        ProtoScalars.write(field, in, json);
                    }
                    in.popLimit(outer);
                } else {
                    ProtoScalars.write(field, in, json);
                }
            });
        }

        private void map(MessageFields fields, int index, int depth) throws IOException {
            MessageType type = typeOf(fields.field(index).getMessageType());
            FieldDescriptor key = type.fields().get(0);
            json.writeStartObject();
            fields.forEachMessage(index, (from, to) -> {
                MessageFields entry = new MessageFields(type, fields.bytes(), from, to, output);
                json.writeFieldName(
                        entry.has(0)
                                ? ProtoScalars.readText(key, entry.lastValue(0))
                                : key.getDefaultValue().toString());
                single(entry, 1, depth, false);
            });
            json.writeEndObject();
        }
    }
}
