package notescaping.registry.decode;

import java.io.IOException;
import java.util.Set;
import notescaping.registry.link.SchemaLimits;

/** Reads the values of one schema. */
interface Transcoder {
    /** Throws a {@link SchemaMismatchException} unless the bytes from this offset on are exactly one value. */
    void write(byte[] value, int offset, JsonOutput output) throws IOException;

    /** Reads a usual case into the solver. Any exception means only that it gives up. */
    void readDirectly(byte[] value, int offset, DirectSolver solver) throws IOException;

    /** The names of all the schema's fields, at any depth. */
    Set<String> fieldNames();

    /** What the schema has used of its limits. */
    SchemaLimits limits();
}
