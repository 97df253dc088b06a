package notescaping.registry.decode;

import java.util.List;
import notescaping.solver.rules.BuildingArrays;
import org.apache.avro.Schema;

/**
 * A record type's fields, indexed once for all its values.
 *
 * @param isPlainLadder whether it is five integers that make a ladder, and nothing else
 */
record AvroRecord(List<Schema> types, FieldNames names, boolean isPlainLadder) {
    static AvroRecord of(Schema record) {
        List<Schema> types =
                record.getFields().stream().map(Schema.Field::schema).toList();
        FieldNames names = new FieldNames(
                record.getFields().stream().map(Schema.Field::name).toList());
        return new AvroRecord(
                types,
                names,
                names.isLadder()
                        && types.size() == BuildingArrays.LADDER_SIZE
                        && types.stream().allMatch(AvroTranscoder::isInteger));
    }
}
