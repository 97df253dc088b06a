package notescaping.terminal;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import notescaping.client.Json;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.record.TopicPartitionOffset;
import notescaping.result.StoredResult;
import notescaping.result.Tombstone;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Prints the records of the results topic. */
public final class ResultPrinter {
    private final Terminal terminal;
    private final OutputFormat format;
    private final boolean withTime;

    /**
     * A result or a tombstone, ready to print.
     *
     * @param place its index and count as two cells of CSV, which a tombstone leaves empty
     */
    public record Line(
            String id, String answer, String place, TopicPartitionOffset source, long time, Supplier<String> json) {
        /** Returns empty for any other record. {@code idOf} names a tombstone's row. */
        public static Optional<Line> of(ConsumerRecord<byte[], byte[]> record, Function<Tombstone, String> idOf) {
            return StoredResult.of(record)
                    .map(result -> new Line(
                            result.id(),
                            result.answer(),
                            result.index() + "," + result.count(),
                            result.source(),
                            record.timestamp(),
                            result::json))
                    .or(() -> Tombstone.of(record).map(tombstone -> {
                        String id = idOf.apply(tombstone);
                        String status = tombstone.rejected() ? "REJECTED" : "DELETED";
                        return new Line(
                                id,
                                status,
                                ",",
                                tombstone.source(),
                                record.timestamp(),
                                () -> Json.withSource(
                                                Json.object().put("id", id).put("status", status), tombstone.source())
                                        .toString());
                    }));
        }
    }

    public ResultPrinter(Terminal terminal, OutputFormat format, boolean withTime) {
        this.terminal = terminal;
        this.format = format;
        this.withTime = withTime;
    }

    public void begin() {
        if (format == OutputFormat.CSV) {
            terminal.line("id,answer,index,count,source" + (withTime ? ",time" : ""));
        }
    }

    public void print(Line line) {
        Instant time = Instant.ofEpochMilli(line.time());
        switch (format) {
            case TEXT ->
                terminal.row(
                        withTime
                                ? new Object[] {line.id(), line.answer(), time}
                                : new Object[] {line.id(), line.answer()});
            case JSON -> {
                String json = line.json().get();
                terminal.line(
                        withTime ? json.substring(0, json.lastIndexOf('}')) + ",\"time\":\"" + time + "\"}" : json);
            }
            case CSV ->
                terminal.line(String.join(
                                ",",
                                Csv.text(line.id()),
                                Csv.answer(line.answer()),
                                line.place(),
                                Csv.text(line.source().toString()))
                        + (withTime ? "," + time : ""));
        }
    }

    /** Says on standard error where a rejected id's letter is. */
    public static void pointTo(DeadLetter letter, String id, Terminal terminal) {
        terminal.flush();
        terminal.notice(Printable.quoted(id) + " was rejected as " + letter.code() + ": " + letter.message()
                + ". See 'escape dead-letters show " + letter.name() + "'.");
    }
}
