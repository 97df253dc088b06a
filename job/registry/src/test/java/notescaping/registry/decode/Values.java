package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.TextFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import notescaping.registry.link.ProtoLinker;
import notescaping.registry.link.SchemaLimits;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Values as Avro's and Protobuf's own libraries write them. In the tests' JSON, ' stands for a double quote. */
final class Values {
    static final String AVRO = shipped("case.avsc");
    static final String PROTO = shipped("case.proto");
    static final byte[] PREFIX = {0, 0, 0, 0, 7};

    private Values() {}

    private static String shipped(String name) {
        try {
            return Files.readString(Path.of("../../schemas", name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String json(String text) {
        return text.replace('\'', '"');
    }

    /** The value is given in Avro's own JSON. */
    static byte[] avro(String schemaText, String value) throws IOException {
        Schema schema = new Schema.Parser().parse(schemaText);
        Object datum =
                new GenericDatumReader<>(schema).read(null, DecoderFactory.get().jsonDecoder(schema, json(value)));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema).write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
        return join(PREFIX, out.toByteArray());
    }

    /** With no prefix. The value is given in Protobuf's text format. */
    static byte[] message(Descriptor type, String value) throws IOException {
        DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
        TextFormat.merge(value, message);
        return message.build().toByteArray();
    }

    /** The schema's first message, as Confluent's serializer frames it. */
    static byte[] protobuf(String schema, String value) throws IOException {
        return join(PREFIX, bytes(0), message(first(schema), value));
    }

    static Descriptor first(String schema) {
        return ProtoLinker.link(schema, Map.of(), new SchemaLimits())
                .getMessageTypes()
                .get(0);
    }

    static String base64(FileDescriptor file) {
        return Base64.getEncoder().encodeToString(file.toProto().toByteArray());
    }

    static byte[] bytes(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return bytes;
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            out.writeBytes(part);
        }
        return out.toByteArray();
    }

    static WriterSchema schema(String text) {
        return WriterSchema.parse(7, text.matches("(?s)[\\[{\"].*") ? "AVRO" : "PROTOBUF", text, Map.of());
    }

    static String outcome(String schema, byte[] value) {
        return outcome(schema(schema), value, CasePointer.NONE);
    }

    /** As "id answer", or "CODE: message". */
    static String outcome(WriterSchema schema, byte[] value, CasePointer pointer) {
        Outcome full = schema.read(value, pointer, new DocumentSolver(new ReadOptions(100, pointer))::solve)
                .outcome();
        if (!pointer.isGiven()) {
            checkDirect(schema, value, 100, full);
        }
        return words(full);
    }

    /** Whatever is solved directly, its JSON gives the same. Returns whether this value was. */
    static boolean checkDirect(WriterSchema schema, byte[] value, int maxSize, Outcome full) {
        Outcome direct = new DirectSolver(maxSize).solve(schema, value);
        if (direct != null) {
            assertThat(direct).isEqualTo(full);
        }
        return direct != null;
    }

    static String words(Outcome outcome) {
        return outcome instanceof Outcome.Rejected rejected
                ? rejected.code() + ": " + rejected.message()
                : String.join(
                        ", ",
                        ((Outcome.Solved) outcome)
                                .answers().stream()
                                        .map(answer -> answer.id() + " "
                                                + answer.solution().answer())
                                        .toList());
    }

    static String toJson(String schema, byte[] value) {
        return new String(schema(schema).toJson(value), UTF_8).replace('"', '\'');
    }
}
