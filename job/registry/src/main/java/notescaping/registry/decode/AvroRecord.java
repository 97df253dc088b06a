package notescaping.registry.decode;

import java.util.List;
import org.apache.avro.Schema;

/** A record type's fields, indexed once for all its values. */
record AvroRecord(List<Schema> types, FieldNames names) {
    static AvroRecord of(Schema record) {
        return new AvroRecord(
                record.getFields().stream().map(Schema.Field::schema).toList(),
                new FieldNames(
                        record.getFields().stream().map(Schema.Field::name).toList()));
    }
}
