package notescaping.registry;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.Map;
import java.util.function.Function;
import notescaping.kafka.SetupException;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.registry.decode.DecodedValue;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.WireFormats;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a solver, and decodes Avro and Protobuf values to JSON for it, with schemas from the registry. Other values go
 * to the solver unchanged, as do all values if no registry is configured. It is not thread-safe.
 */
public final class RegistryReader {
    private final @Nullable SchemaCache schemas;
    private final CasePointer pointer;
    private final Function<byte @Nullable [], Outcome> solver;

    /** {@code pointer} must be the one that the solver uses. */
    public RegistryReader(
            Map<String, String> properties, CasePointer pointer, Function<byte @Nullable [], Outcome> solver) {
        this.schemas = RegistrySettings.isGiven(properties)
                ? new SchemaCache(new RegistryClient(properties), Clock.systemUTC())
                : null;
        this.pointer = pointer;
        this.solver = solver;
    }

    /** Solves a document from the cases topic. {@code record} is its record, or the last part of its upload. */
    public Outcome solve(byte @Nullable [] document, KafkaRecord record) throws RegistryException {
        if (schemas == null) {
            return solver.apply(document);
        }
        boolean copy =
                EscapeHeaders.text(record.headers(), EscapeHeaders.COPY_OF).isPresent();
        return read(document, record.timestamp(), copy).outcome();
    }

    /** Reads a single value on request, so its schema is looked up without rate limiting. */
    public DecodedValue read(byte @Nullable [] value) throws RegistryException {
        return read(value, 0, true);
    }

    /** Like {@link #read}, for commands, which do not wait for the registry: a failure is a {@link SetupException}. */
    public DecodedValue readOrStop(byte[] value) {
        try {
            return read(value);
        } catch (RegistryException e) {
            throw new SetupException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Returns the value as JSON with all its fields; null if it is not Avro or Protobuf, or can't be decoded. */
    public byte @Nullable [] toJson(byte[] value) throws RegistryException {
        byte[] json = read(value).json();
        return schemas != null
                        && json != null
                        && schemas.get(WireFormats.confluentId(ByteText.of(value)), 0, true)
                                instanceof SchemaCache.Binary binary
                ? requireNonNullElse(binary.schema().toJson(value), json)
                : null;
    }

    private DecodedValue read(byte @Nullable [] value, long writtenAt, boolean requested) throws RegistryException {
        int id = value == null ? 0 : WireFormats.confluentId(ByteText.of(value));
        if (schemas == null || value == null || id == 0) {
            return new DecodedValue(solver.apply(value));
        }
        // JSON after the prefix needs no schema. But binary data can start like JSON, so unless it solves, ask the
        // registry.
        Outcome asJson = WireFormats.holdsJson(ByteText.of(value)) ? solver.apply(value) : null;
        if (asJson instanceof Outcome.Solved) {
            return new DecodedValue(asJson);
        }
        SchemaCache.Entry entry = schemas.get(id, writtenAt, requested);
        if (entry instanceof SchemaCache.Binary binary) {
            return binary.schema().read(value, pointer, solver);
        }
        if (asJson != null) {
            return new DecodedValue(asJson);
        }
        return new DecodedValue(
                entry instanceof SchemaCache.Unusable unusable
                        ? unusable.why()
                        : new Outcome.Rejected(
                                ErrorCode.SYNTAX,
                                "the bytes don't fit JSON schema " + id + ": they are not a JSON object or array"));
    }
}
