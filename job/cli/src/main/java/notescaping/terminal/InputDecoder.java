package notescaping.terminal;

import java.util.Map;
import java.util.function.Supplier;
import notescaping.kafka.SetupException;
import notescaping.registry.RegistryReader;
import notescaping.registry.decode.DecodedValue;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.file.CaseFile;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.WireFormats;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a command's input if it is Avro or Protobuf. The registry's settings and the decoders are loaded only then.
 */
public final class InputDecoder {
    private final Supplier<Map<String, String>> properties;
    private final int maxSize;
    private final CasePointer pointer;
    private @Nullable RegistryReader reader;

    public InputDecoder(Supplier<Map<String, String>> properties, int maxSize, CasePointer pointer) {
        this.properties = properties;
        this.maxSize = maxSize;
        this.pointer = pointer;
    }

    /** If the file is one such value, returns it decoded to JSON, or rejected whole as its record would be. */
    public CaseFile decoded(CaseFile file) {
        byte[] value = file.prefixedValue().orElse(null);
        if (value == null) {
            return file;
        }
        DecodedValue decoded = reader().readOrStop(value);
        if (decoded.outcome() instanceof Outcome.Rejected rejected
                && (decoded.json() != null || !WireFormats.holdsJson(ByteText.of(value)))) {
            return file.rejectedAs(rejected);
        }
        return decoded.json() == null ? file : file.decodedTo(decoded.json());
    }

    /** Decodes a document that the job has answered, so that its route can be explained. */
    byte[] decoded(byte[] document) {
        if (WireFormats.confluentId(ByteText.of(document)) == 0) {
            return document;
        }
        DecodedValue decoded = reader().readOrStop(document);
        if (decoded.outcome() instanceof Outcome.Rejected rejected) {
            throw new SetupException("can't explain the route: " + rejected.message());
        }
        return decoded.json() == null ? document : decoded.json();
    }

    private RegistryReader reader() {
        if (reader == null) {
            reader = new RegistryReader(properties.get(), pointer, new DocumentSolver(maxSize, pointer)::solve);
        }
        return reader;
    }
}
