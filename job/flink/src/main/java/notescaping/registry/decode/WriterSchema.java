package notescaping.registry.decode;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import notescaping.printable.Printable;
import notescaping.registry.decode.JsonOutput.Style;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.Refusal;
import notescaping.solver.read.Registries;
import notescaping.solver.rules.Field;
import org.jspecify.annotations.Nullable;

/** An Avro or Protobuf schema that a producer registered, ready to read the values that name it. */
public final class WriterSchema {
    private static final int REASON_CHARACTERS = 300;

    private final String name;
    private final Transcoder transcoder;
    private final Optional<Field> lacking;

    private WriterSchema(String name, Transcoder transcoder) {
        this.name = name;
        this.transcoder = transcoder;
        Set<Field> fields = transcoder.fieldNames().stream()
                .map(Field::named)
                .filter(Objects::nonNull)
                .collect(toSet());
        this.lacking = FieldNames.REQUIRED.stream()
                .filter(field -> !fields.contains(field))
                .findFirst();
    }

    /**
     * Throws a {@link Refusal} if the schema can't be used.
     *
     * @param type as the registry names it
     * @param references the texts that it refers to, by name, each after those that it refers to in turn
     */
    public static WriterSchema parse(int id, String type, String text, Map<String, String> references) {
        if (!type.equals("AVRO") && !type.equals("PROTOBUF")) {
            throw new Refusal(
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
            throw new Refusal(
                    ErrorCode.UNSUPPORTED_FORMAT,
                    name + " can't be read: "
                            + Printable.shortened(
                                    Objects.requireNonNullElse(e.getMessage(), e.toString()), REASON_CHARACTERS));
        }
    }

    /** Decodes the value to JSON, and solves that. {@code pointer} must be the one that the solver uses. */
    public Reading read(byte[] value, CasePointer pointer, Function<byte[], Outcome> solver) {
        // A pointer may lead to a field that the plain style drops.
        Reading quick = read(value, pointer.isGiven() ? Style.SHORT_LADDERS : Style.PLAIN, solver);
        if (quick.outcome() instanceof Outcome.Solved) {
            return quick;
        }
        Reading whole = read(value, Style.WHOLE, solver);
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

    private Reading read(byte[] value, Style style, Function<byte[], Outcome> solver) {
        byte[] json;
        try {
            json = toJson(value, style);
        } catch (Refusal refusal) {
            return new Reading(withSchema(refusal.plain()));
        } catch (MisfitException misfit) {
            return new Reading(new Outcome.Rejected(ErrorCode.SYNTAX, String.valueOf(misfit.getMessage())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Outcome outcome =
                switch (json[0]) {
                    case '{', '[', '"' -> solver.apply(json);
                    case 'n' -> Refusal.empty("the value is null").plain();
                    // A lone number must not be read as contest text.
                    default -> new Outcome.Rejected(ErrorCode.MISSING_FIELD, "the value has no fields");
                };
        return new Reading(outcome instanceof Outcome.Rejected rejected ? withSchema(rejected) : outcome, json);
    }

    private byte[] toJson(byte[] value, Style style) throws IOException {
        try (JsonOutput output = new JsonOutput(style, value.length)) {
            try {
                transcoder.write(value, Registries.CONFLUENT_PREFIX_BYTES, output);
            } catch (MisfitException e) {
                String place = output.place();
                throw new MisfitException(
                        "the bytes don't fit " + name + (place.isEmpty() ? "" : " at " + place) + ": " + e.getMessage(),
                        e);
            }
            return output.toByteArray();
        }
    }

    /** Adds the schema's name to the end of the message. */
    private Outcome.Rejected withSchema(Outcome.Rejected rejected) {
        String note = lacking.filter(field -> rejected.code() == ErrorCode.MISSING_FIELD)
                .map(field -> "; " + name + " is no case, as it has no field " + field.jsonName())
                .orElse("; read by " + name);
        return new Outcome.Rejected(rejected.code(), rejected.message() + note, rejected.spot());
    }
}
