package notescaping.record;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import notescaping.registry.FramedValue;
import notescaping.registry.RegistryException;
import notescaping.registry.RegistrySettings;
import notescaping.registry.SchemaDecoder;
import notescaping.registry.decode.DecodedValue;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Solves a record's value in any format, for the job and the commands alike. Only a value that names a schema goes
 * through the registry, and only if one is given. It is not thread-safe.
 */
public final class ValueSolver {
    private final Function<byte @Nullable [], Outcome> documents;
    private final @Nullable SchemaDecoder decoder;

    public ValueSolver(Map<String, String> properties, ReadOptions options) {
        this(properties, options, new DocumentSolver(options)::solve);
    }

    /** The same with another function in place of the {@link DocumentSolver}, for tests. */
    public ValueSolver(
            Map<String, String> properties, ReadOptions options, Function<byte @Nullable [], Outcome> documents) {
        this.documents = documents;
        this.decoder = RegistrySettings.isGiven(properties) ? new SchemaDecoder(properties, options, documents) : null;
    }

    /** Solves a document from the cases topic. {@code record} is its record, or the last part of its upload. */
    public Outcome solve(byte @Nullable [] document, KafkaRecord record) throws RegistryException {
        return decode(document, record).outcome();
    }

    /** The same, with the JSON of a value in Avro or Protobuf that is rejected. */
    public DecodedValue decode(byte @Nullable [] document, KafkaRecord record) throws RegistryException {
        FramedValue framed = document == null ? null : FramedValue.of(document, record.headers());
        if (framed == null) {
            return new DecodedValue(documents.apply(document));
        }
        boolean copy =
                EscapeHeaders.text(record.headers(), EscapeHeaders.COPY_OF).isPresent();
        return read(
                document, framed, new SchemaDecoder.Origin(record.position().topic(), record.timestamp(), copy), false);
    }

    /** Reads a single value on request, so its schema is looked up without rate limiting. A file has no topic. */
    public DecodedValue read(byte[] value, List<Header> headers, @Nullable String topic) throws RegistryException {
        FramedValue framed = FramedValue.of(value, headers);
        return framed == null
                ? new DecodedValue(documents.apply(value))
                : read(value, framed, new SchemaDecoder.Origin(topic, 0, true), true);
    }

    private DecodedValue read(
            byte @Nullable [] value, FramedValue framed, SchemaDecoder.Origin origin, boolean needsJson)
            throws RegistryException {
        if (decoder != null) {
            return decoder.read(framed, origin, needsJson);
        }
        Outcome outcome = documents.apply(value);
        return new DecodedValue(
                outcome instanceof Outcome.Rejected && framed.isInHeader() && !framed.mayBeText()
                        ? framed.withoutRegistry()
                        : outcome);
    }

    /** See {@link SchemaDecoder#toJson}. */
    public byte @Nullable [] toJson(byte[] value, DeadLetter letter) throws RegistryException {
        FramedValue framed = FramedValue.of(value, letter.headers());
        return decoder != null && framed != null
                ? decoder.toJson(
                        framed, new SchemaDecoder.Origin(letter.source().topic(), 0, true))
                : null;
    }

    /** Whether only the registry can tell the value's outcome. */
    public static boolean needsRegistry(byte @Nullable [] value, Iterable<Header> headers) {
        FramedValue framed = value == null ? null : FramedValue.of(value, headers);
        return framed != null && !framed.mayBeText();
    }
}
