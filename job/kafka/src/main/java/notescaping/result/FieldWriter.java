package notescaping.result;

import java.io.IOException;
import java.util.List;

/** Writes a result in one format. It is given every field, in order, and may be used again for the next result. */
interface FieldWriter {
    void text(ResultField field, String value) throws IOException;

    void number(ResultField field, long value) throws IOException;

    void flag(ResultField field, boolean value) throws IOException;

    void numbers(ResultField field, List<Integer> values) throws IOException;

    void absent(ResultField field) throws IOException;

    /** Writes whatever is still held back. */
    void end() throws IOException;
}
