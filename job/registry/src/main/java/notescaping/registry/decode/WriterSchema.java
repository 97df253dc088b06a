package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import notescaping.printable.Printable;
import notescaping.registry.decode.JsonOutput.Style;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.WireFormats;
import notescaping.solver.rules.CaseField;
import org.jspecify.annotations.Nullable;

/** An Avro or Protobuf schema that a producer registered, ready to read the values that name it. */
public final class WriterSchema {
    private static final int REASON_CHARACTERS = 300;

    /** A null value means what Connect's null payload does, which in a changelog is a delete. */
    private static final byte[] TOMBSTONE = "{\"schema\":null,\"payload\":null}".getBytes(UTF_8);

    private final String name;
    private final Transcoder transcoder;
    private final Optional<CaseField> lacking;

    private WriterSchema(String name, Transcoder transcoder) {
        this.name = name;
        this.transcoder = transcoder;
        this.lacking = FieldNames.REQUIRED.stream()
                .filter(field ->
                        transcoder.fieldNames().stream().map(CaseField::named).noneMatch(field::equals))
                .findFirst();
    }

    /**
     * Throws a {@link InvalidDocumentException} if the schema can't be used.
     *
     * @param id as messages are to name it
     * @param type as the registry names it
     * @param references the texts that it refers to, by name, each after those that it refers to in turn
     */
    public static WriterSchema parse(Object id, String type, String text, Map<String, String> references) {
        if (!type.equals("AVRO") && !type.equals("PROTOBUF")) {
            throw new InvalidDocumentException(
                    ErrorCode.UNSUPPORTED_FORMAT,
                    "schema " + id + " is of the type " + Printable.quoted(type)
                            + "; only Avro, Protobuf and JSON are read");
        }
        boolean avro = type.equals("AVRO");
        String name = (avro ? "Avro" : "Protobuf") + " schema " + id;
        try {
            return new WriterSchema(
                    name, avro ? new AvroTranscoder(text, references) : new ProtobufTranscoder(text, references));
        } catch (RuntimeException | StackOverflowError e) {
            // The parsers do not document what they throw. They keep no state, so it is safe to go on.
            throw new InvalidDocumentException(
                    e instanceof InvalidDocumentException fault ? fault.code() : ErrorCode.UNSUPPORTED_FORMAT,
                    name + " can't be read: "
                            + Printable.shortened(
                                    Objects.requireNonNullElse(e.getMessage(), e.toString()), REASON_CHARACTERS));
        }
    }

    /**
     * Decodes the value to JSON, and solves that. A rejection is retried with the whole, to speak in the schema's names.
     * {@code pointer} is the solver's, and may lead into an unknown field.
     */
    public DecodedValue read(byte[] value, CasePointer pointer, Function<byte[], Outcome> solver) {
        DecodedValue quick = read(value, pointer.isGiven() ? Style.SHORT_LADDERS : Style.CASE_ONLY, solver);
        if (quick.outcome() instanceof Outcome.Solved) {
            return quick;
        }
        DecodedValue whole = read(value, Style.WHOLE, solver);
        // With a million ladders, the field names alone put the whole JSON over the limit. Report the real fault
        // instead.
        boolean outgrown = whole.json() == null
                && quick.json() != null
                && whole.outcome() instanceof Outcome.Rejected rejected
                && rejected.code() == ErrorCode.TOO_LARGE;
        return outgrown ? quick : whole;
    }

    /** Returns the value as JSON with all its fields; null if it does not match the schema, or is over the limits. */
    public byte @Nullable [] toJson(byte[] value) {
        return read(value, Style.WHOLE, json -> new Outcome.Solved(List.of())).json();
    }

    private DecodedValue read(byte[] value, Style style, Function<byte[], Outcome> solver) {
        byte[] json;
        try {
            json = toJson(value, style);
        } catch (InvalidDocumentException fault) {
            return new DecodedValue(withSchema(fault.plain()));
        } catch (SchemaMismatchException mismatch) {
            return new DecodedValue(new Outcome.Rejected(ErrorCode.SYNTAX, String.valueOf(mismatch.getMessage())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Outcome outcome =
                switch (json[0]) {
                    case '{', '[', '"' -> solver.apply(json);
                    case 'n' -> orNull(solver.apply(TOMBSTONE));
                    // A lone number must not be read as contest text.
                    default -> new Outcome.Rejected(ErrorCode.MISSING_FIELD, "the value has no fields");
                };
        return new DecodedValue(outcome instanceof Outcome.Rejected rejected ? withSchema(rejected) : outcome, json);
    }

    Transcoder transcoder() {
        return transcoder;
    }

    /** Protobuf passes over the fields that it does not know, so that a value fits says little. */
    public boolean fitsMostValues() {
        return transcoder instanceof ProtobufTranscoder;
    }

    /** What it costs to keep, in units like the characters of its text. A short text can hold many long names. */
    public int weight() {
        return transcoder.limits().weight();
    }

    private static Outcome orNull(Outcome outcome) {
        return outcome instanceof Outcome.Solved
                ? outcome
                : InvalidDocumentException.empty("the value is null").plain();
    }

    private byte[] toJson(byte[] value, Style style) throws IOException {
        try (JsonOutput output = new JsonOutput(style, value.length)) {
            try {
                transcoder.write(value, WireFormats.CONFLUENT_PREFIX_BYTES, output);
            } catch (SchemaMismatchException e) {
                String path = output.path();
                throw new SchemaMismatchException(
                        "the bytes don't fit " + name + (path.isEmpty() ? "" : " at " + path) + ": " + e.getMessage(),
                        e);
            }
            return output.toByteArray();
        }
    }

    /** Adds the schema's name to the end of the message. */
    private Outcome.Rejected withSchema(Outcome.Rejected rejected) {
        String note = lacking.filter(field -> rejected.code() == ErrorCode.MISSING_FIELD)
                .map(field -> "; " + name + " is not a case, as it has no field " + field.jsonName())
                .orElse("; read by " + name);
        return new Outcome.Rejected(rejected.code(), rejected.message() + note, rejected.spot());
    }
}
