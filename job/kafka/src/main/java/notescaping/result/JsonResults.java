package notescaping.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.printable.Printable;

/**
 * Results as plain JSON, and as the JSON of Kafka Connect, which carries its schema. They are written by hand: with
 * Jackson's generator, writing a small case's result took as long as reading and solving it.
 */
final class JsonResults implements FieldWriter {
    /** Plain JSON nests the source's fields. */
    private static final Map<ResultField, String> IN_SOURCE = Map.of(
            ResultField.SOURCE_TOPIC, "topic",
            ResultField.SOURCE_PARTITION, "partition",
            ResultField.SOURCE_OFFSET, "offset");

    /** Each field's name, with the punctuation around it. */
    private static final byte[][] PLAIN_NAMES = new byte[ResultField.ALL.size()][];

    private static final byte[][] CONNECT_NAMES = new byte[ResultField.ALL.size()][];

    static {
        // Loops, not lambdas: 'escape solve' starts sooner without them.
        for (ResultField field : ResultField.ALL) {
            String mark = field.number == 1 ? "{\"" : ",\"";
            String opening = field == ResultField.SOURCE_TOPIC ? ",\"source\":{\"" : mark;
            PLAIN_NAMES[field.number - 1] =
                    (opening + IN_SOURCE.getOrDefault(field, field.fieldName) + "\":").getBytes(UTF_8);
            CONNECT_NAMES[field.number - 1] = (mark + field.fieldName + "\":").getBytes(UTF_8);
        }
    }

    private final ResultBuffer out;
    private final boolean connect;
    private boolean inSource;

    /** Plain JSON leaves out what is absent or false. Connect's follows {@link #connectOpening}. */
    JsonResults(ResultBuffer out, boolean connect) {
        this.out = out;
        this.connect = connect;
    }

    /** Writes as plain JSON the fields that were read from any format. */
    static byte[] plain(Map<ResultField, Object> fields) {
        JsonResults json = new JsonResults(new ResultBuffer(), false);
        fields.forEach((field, value) -> {
            switch (field.type) {
                case STRING -> json.text(field, (String) value);
                case INT, LONG -> json.number(field, ((Number) value).longValue());
                case BOOLEAN -> json.flag(field, (Boolean) value);
                case INTS ->
                    json.numbers(
                            field,
                            ((List<?>) value).stream().map(Integer.class::cast).toList());
            }
        });
        json.end();
        return json.out.take();
    }

    private void name(ResultField field) {
        out.write((connect ? CONNECT_NAMES : PLAIN_NAMES)[field.number - 1]);
        inSource |= field == ResultField.SOURCE_TOPIC;
    }

    @Override
    public void text(ResultField field, String value) {
        name(field);
        out.write('"');
        if (!out.writePlain(value)) {
            out.write(Printable.of(value.replace("\\", "\\\\").replace("\"", "\\\""))
                    .getBytes(UTF_8));
        }
        out.write('"');
    }

    @Override
    public void number(ResultField field, long value) {
        name(field);
        out.writeDigits(value);
    }

    @Override
    public void flag(ResultField field, boolean value) {
        if (value || connect) {
            name(field);
            out.writePlain(Boolean.toString(value));
        }
    }

    @Override
    public void numbers(ResultField field, List<Integer> values) {
        name(field);
        out.write('[');
        for (int i = 0; i < values.size(); i++) {
            if (i > 0) {
                out.write(',');
            }
            out.writeDigits(values.get(i));
        }
        out.write(']');
    }

    @Override
    public void absent(ResultField field) {
        if (connect) {
            name(field);
            out.writePlain("null");
        }
    }

    @Override
    public void end() {
        out.writePlain(connect || inSource ? "}}" : "}");
        inSource = false;
    }

    /** All that comes before the payload. It has no descriptions, because every result repeats it. */
    static byte[] connectOpening() {
        return ResultField.ALL.stream()
                .map(field -> "{\"field\":\"" + field.fieldName + "\",\"type\":" + connectType(field.type)
                        + (field.optional ? ",\"optional\":true}" : "}"))
                .collect(joining(
                        ",",
                        "{\"schema\":{\"type\":\"struct\",\"name\":\"notescaping.Result\",\"fields\":[",
                        "]},\"payload\":"))
                .getBytes(UTF_8);
    }

    private static String connectType(ResultField.Type type) {
        return switch (type) {
            case STRING -> "\"string\"";
            case INT -> "\"int32\"";
            case LONG -> "\"int64\"";
            case BOOLEAN -> "\"boolean\"";
            case INTS -> "\"array\",\"items\":{\"type\":\"int32\"}";
        };
    }

    /** Reads the fields of either form, in any layout. */
    static Map<ResultField, Object> read(byte[] value) throws IOException {
        Map<ResultField, Object> fields = new EnumMap<>(ResultField.class);
        try (JsonParser json = Reading.JSON.createParser(value)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                String pointer = token == JsonToken.FIELD_NAME
                        ? json.getParsingContext().pathAsPointer().toString()
                        : "";
                ResultField field = Reading.BY_POINTER.get(pointer);
                if (field != null && json.nextToken() != JsonToken.VALUE_NULL) {
                    fields.put(field, read(json, field.type));
                } else if (pointer.equals("/schema")) {
                    json.nextToken();
                    json.skipChildren();
                }
            }
        }
        return fields;
    }

    private static Object read(JsonParser json, ResultField.Type type) throws IOException {
        return switch (type) {
            case STRING -> json.getText();
            case INT -> json.getValueAsInt();
            case LONG -> json.getValueAsLong();
            case BOOLEAN -> json.getValueAsBoolean();
            case INTS -> {
                List<Integer> numbers = new ArrayList<>();
                while (json.nextToken() == JsonToken.VALUE_NUMBER_INT) {
                    numbers.add(json.getIntValue());
                }
                yield numbers;
            }
        };
    }

    /** A class of its own, so that writing does not load Jackson. */
    private static final class Reading {
        static final JsonFactory JSON = new JsonFactory();
        static final Map<String, ResultField> BY_POINTER = ResultField.ALL.stream()
                .flatMap(field -> Stream.of(
                        Map.entry("/payload/" + field.fieldName, field),
                        Map.entry(
                                IN_SOURCE.containsKey(field)
                                        ? "/source/" + IN_SOURCE.get(field)
                                        : "/" + field.fieldName,
                                field)))
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
