package notescaping.result;

import java.io.IOException;
import notescaping.record.TopicPartitionOffset;
import notescaping.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * One case's result.
 *
 * @param index the case's number in its record, from 1
 * @param count how many cases the record holds
 * @param source the record's position, if it came through Kafka
 */
public record Result(
        String id,
        int index,
        int count,
        Solution solution,
        @Nullable TopicPartitionOffset source) {

    /** One line of JSON, in UTF-8. */
    public byte[] toJson() {
        return new ResultEncoder(ResultFormat.JSON, 0).encode(this, true);
    }

    /** The one mapping from a result to its fields. */
    void writeTo(FieldWriter out, boolean withRoute) throws IOException {
        out.text(ResultField.ID, id);
        out.number(ResultField.INDEX, index);
        out.number(ResultField.COUNT, count);
        out.text(ResultField.STATUS, solution instanceof Solution.Escaped ? "ESCAPED" : "NO_ESCAPE");
        out.text(ResultField.ANSWER, solution.answer());
        if (solution instanceof Solution.Escaped escaped) {
            out.number(ResultField.HEALTH_LOST, escaped.healthLost());
            if (withRoute) {
                out.numbers(ResultField.ROUTE, escaped.route());
            } else {
                out.absent(ResultField.ROUTE);
            }
            out.flag(ResultField.ROUTE_OMITTED, !withRoute);
            out.absent(ResultField.HIGHEST_FLOOR);
        } else {
            out.absent(ResultField.HEALTH_LOST);
            out.absent(ResultField.ROUTE);
            out.flag(ResultField.ROUTE_OMITTED, false);
            out.number(ResultField.HIGHEST_FLOOR, ((Solution.NoEscape) solution).highestFloor());
        }
        if (source != null) {
            out.text(ResultField.SOURCE_TOPIC, source.topic());
            out.number(ResultField.SOURCE_PARTITION, source.partition());
            out.number(ResultField.SOURCE_OFFSET, source.offset());
        }
        out.end();
    }
}
