package notescaping.registry;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import notescaping.registry.decode.DecodedValue;
import notescaping.registry.decode.DirectSolver;
import notescaping.registry.decode.WriterSchema;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import org.jspecify.annotations.Nullable;

/** Solves values that name a schema, directly or as the JSON that they decode to. It is not thread-safe. */
public final class SchemaDecoder {
    private final RegistryClient client;
    private final SchemaCache schemas;
    private final CasePointer pointer;
    private final DirectSolver direct;
    private final Function<byte[], Outcome> solver;

    /**
     * Where a value comes from. See {@link SchemaLookupLimiter#reasonToSkip} for the last two.
     *
     * @param topic null for a file
     */
    public record Origin(@Nullable String topic, long writtenAt, boolean requested) {}

    /** A value as one schema reads it. */
    private record Reading(SchemaCache.Entry entry, DecodedValue decoded) {
        boolean isSolved() {
            return decoded.outcome() instanceof Outcome.Solved;
        }

        /** False if the schema does not exist, the bytes don't fit it, or it is Protobuf's and not that of a case. */
        boolean isPossible() {
            if (entry instanceof SchemaCache.Binary binary) {
                return !isRejectedAs(ErrorCode.SYNTAX)
                        && !(isRejectedAs(ErrorCode.MISSING_FIELD)
                                && binary.schema().fitsMostValues());
            }
            return !((SchemaCache.Unusable) entry).ruledOut();
        }

        boolean isRejectedAs(ErrorCode code) {
            return decoded.outcome() instanceof Outcome.Rejected rejected && rejected.code() == code;
        }
    }

    /** {@code options} must be those that the solver uses. */
    public SchemaDecoder(Map<String, String> properties, ReadOptions options, Function<byte[], Outcome> solver) {
        this.client = new RegistryClient(properties);
        this.schemas = new SchemaCache(client, Clock.systemUTC());
        this.pointer = options.caseAt();
        this.direct = new DirectSolver(options.maxSize());
        this.solver = solver;
    }

    /** Unless {@code needsJson}, a value that is solved may come without its JSON, which is faster. */
    public DecodedValue read(FramedValue value, Origin origin, boolean needsJson) throws RegistryException {
        // Text needs no schema. But binary data can start like text, so unless it solves, ask the registry.
        Outcome asText = value.mayBeText() ? solver.apply(value.value()) : null;
        if (asText instanceof Outcome.Solved) {
            return new DecodedValue(asText);
        }
        Reading reading = bySchema(value, origin, needsJson);
        return asText != null
                        && !reading.isSolved()
                        && reading.decoded().json() == null
                        && (value.isInHeader() || reading.entry() instanceof SchemaCache.Unusable)
                ? new DecodedValue(asText)
                : reading.decoded();
    }

    /** Returns the value as JSON with all its fields; null if it is not Avro or Protobuf, or can't be decoded. */
    public byte @Nullable [] toJson(FramedValue value, Origin origin) throws RegistryException {
        byte[] json = read(value, origin, true).json();
        return json != null && bySchema(value, origin, true).entry() instanceof SchemaCache.Binary binary
                ? requireNonNullElse(binary.schema().toJson(value.reframed()), json)
                : null;
    }

    /** Reads the value by each schema that its id could mean. Cached ones go first, which may spare a look-up. */
    private Reading bySchema(FramedValue value, Origin origin, boolean needsJson) throws RegistryException {
        List<SchemaId> meanings = client.api().meaningsOf(value.id());
        List<Reading> readings = new ArrayList<>(meanings.size());
        boolean reversed = meanings.size() > 1 && !schemas.has(meanings.get(0));
        for (SchemaId id : reversed ? List.of(meanings.get(1), meanings.get(0)) : meanings) {
            Reading earlier = readings.isEmpty() ? null : readings.get(0);
            if (earlier != null && earlier.isSolved() && id.kind() == SchemaId.Kind.CONTENT && schemas.wasAbsent(id)) {
                break;
            }
            SchemaCache.Entry entry = schemas.get(id, origin);
            if (entry instanceof SchemaCache.Unusable unusable) {
                readings.add(new Reading(entry, new DecodedValue(unusable.why())));
            } else if (entry instanceof SchemaCache.Binary binary
                    && !(earlier != null
                            && earlier.entry() instanceof SchemaCache.Binary same
                            && same.digest().equals(binary.digest()))) {
                readings.add(new Reading(entry, decode(binary.schema(), value.reframed(), needsJson)));
            }
        }
        if (reversed) {
            Collections.reverse(readings); // So that the outcome does not depend on the cache.
        }
        return switch (readings.size()) {
            case 0 ->
                unknown(
                        "this registry has no ids of the kind that names schema " + value.id()
                                + ". Apicurio's need its own API, which --schema-registry names by a path such as /apis/registry/v2; GUIDs need Confluent's registry");
            case 1 -> readings.get(0);
            default -> choose(value.id(), readings.get(0), readings.get(1));
        };
    }

    private DecodedValue decode(WriterSchema schema, byte[] value, boolean needsJson) {
        Outcome solved = pointer.isGiven() || needsJson ? null : direct.solve(schema, value);
        return solved != null ? new DecodedValue(solved) : schema.read(value, pointer, solver);
    }

    /** Never guesses: a value is answered only if the other schema is impossible, or gives the same answers. */
    private static Reading choose(SchemaId id, Reading byContent, Reading byGlobal) {
        // Global ids run ahead of content ids, so one that is not found was most likely disabled or deleted.
        if (byContent.isSolved() && !byGlobal.isPossible() && byGlobal.isRejectedAs(ErrorCode.UNKNOWN_SCHEMA)) {
            return ambiguous(id, "and may have been the global id of one that is gone");
        }
        if (byContent.isPossible() != byGlobal.isPossible()) {
            return byContent.isPossible() ? byContent : byGlobal;
        }
        if (!byContent.isPossible()) {
            return byContent.entry() instanceof SchemaCache.Unusable && byGlobal.entry() instanceof SchemaCache.Binary
                    ? byGlobal
                    : byContent;
        }
        if (byContent.decoded().outcome().equals(byGlobal.decoded().outcome())) {
            return byContent;
        }
        return Stream.of(byContent, byGlobal)
                .filter(reading -> reading.isRejectedAs(ErrorCode.UNKNOWN_SCHEMA))
                .findFirst()
                .orElseGet(() -> !byContent.isSolved() && !byGlobal.isSolved()
                        ? byContent
                        : ambiguous(id, "and the global id of another, and the two do not read this value alike"));
    }

    private static Reading ambiguous(SchemaId id, String how) {
        return unknown("in Apicurio, " + id + " is the content id of one schema " + how + ". Pass -X "
                + RegistrySettings.USE_ID + "=globalId or contentId, as the producer has it, and replay");
    }

    private static Reading unknown(String why) {
        SchemaCache.Unusable entry = SchemaCache.Unusable.unknown(why, false);
        return new Reading(entry, new DecodedValue(entry.why()));
    }
}
