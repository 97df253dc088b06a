package notescaping.registry.decode;

import static java.util.stream.Collectors.joining;
import static notescaping.registry.decode.Values.PREFIX;
import static notescaping.registry.decode.Values.base64;
import static notescaping.registry.decode.Values.bytes;
import static notescaping.registry.decode.Values.join;
import static notescaping.registry.decode.Values.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.rules.BuildingArrays;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random schemas around a case, with look-alike ladders in other scopes. The makers' own tools link each schema, write a
 * building and read it back, and the decoder must read the same.
 */
class DifferentialTest {
    private static final List<String> LADDER = List.of("from_floor", "from_room", "to_floor", "to_room", "health_gain");
    private static final List<String> SCOPES = List.of("", "a", "a.b", "a.b.c", "b");

    private final Random random = new Random(1627);
    private int serial;

    @Test
    void avro() throws IOException {
        GenericData model = new GenericData();
        model.addLogicalTypeConversion(new Conversions.DecimalConversion());
        model.addLogicalTypeConversion(new Conversions.BigDecimalConversion());
        for (int round = 0; round < 150; round++) {
            Map<String, String> references = new LinkedHashMap<>();
            for (String scope : shuffled(SCOPES)) {
                references.put(
                        scope, avroRecord(scope, "Ladder", LADDER.stream().map(name -> avroField(name, avroNumber()))));
            }
            String ladder = pick("Ladder", "a.Ladder", "a.b.c.Ladder", "b.Ladder");
            String text = avroRecord(
                    pick("", "a", "a.b", "c"),
                    "Case",
                    Stream.of(
                            avroField("floors", avroNumber()),
                            avroField("rooms", avroNumber()),
                            avroField("previous", "['null','Case']"),
                            avroField("floor_costs", "{'type':'array','items':" + avroNumber() + "}"),
                            avroField("ladders", "{'type':'array','items':'" + ladder + "'}")));
            Schema.Parser parser = new Schema.Parser();
            references.values().forEach(parser::parse);
            Schema schema = parser.parse(text);

            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new GenericDatumWriter<>(schema, model)
                    .write(avroValue(schema, building()), EncoderFactory.get().directBinaryEncoder(out, null));
            Object read = new GenericDatumReader<>(schema, schema, model)
                    .read(null, DecoderFactory.get().binaryDecoder(out.toByteArray(), null));

            references.replaceAll((name, reference) -> respelled(reference));
            assertThat(decoded("AVRO", respelled(text), references, join(PREFIX, out.toByteArray())))
                    .as("%s with %s", text, references)
                    .isEqualTo(numbers(read, (record, name) -> ((GenericRecord) record).get(name)));
        }
    }

    /** Spells a schema as other languages' libraries may. */
    private String respelled(String schema) {
        return schema.replaceAll("(\"[a-c.]*Ladder\")}", pick("$1}", "{\"type\":$1}}"))
                .replaceAll("\"scale\":(\\d)", pick("$0", "$0.0", "\"scale\":\"$1\""));
    }

    private String avroRecord(String scope, String name, Stream<String> fields) {
        Stream<String> others = Stream.generate(() -> avroField("other" + serial++, avroOther(2)))
                .limit(random.nextInt(3));
        return json("{'type':'record','namespace':'%s','name':'%s','fields':%s}"
                .formatted(scope, name, shuffled(Stream.concat(fields, others).toList())));
    }

    private static String avroField(String name, String type) {
        return "{'name':'" + name + "','type':" + type + "}";
    }

    private String avroNumber() {
        String decimal = "'logicalType':'decimal','precision':12,'scale':" + random.nextInt(4) + "}";
        String type = pick(
                "'int'",
                "'int'",
                "{'type':'long'}",
                "'float'",
                "'double'",
                "'string'",
                "{'type':'bytes','logicalType':'big-decimal'}",
                "{'type':'bytes'," + decimal,
                "{'type':'fixed','name':'F" + serial++ + "','size':" + pick(6, 16, 80) + "," + decimal);
        return pick(type, type, "['null'," + type + "]", "[" + type + ",'boolean']");
    }

    private String avroOther(int depth) {
        return switch (random.nextInt(depth > 0 ? 6 : 3)) {
            case 0 -> pick("'null'", "'boolean'", "'long'", "'float'", "'bytes'", "['string','double']");
            case 1 -> "{'type':'enum','name':'E" + serial++ + "','symbols':['A','B']}";
            case 2 -> "{'type':'fixed','name':'F" + serial++ + "','size':3}";
            case 3 -> "{'type':'array','items':['int',{'type':'map','values':" + avroOther(depth - 1) + "}]}";
            case 4 -> "{'type':'map','values':" + avroOther(depth - 1) + "}";
            default -> avroRecord("other", "R" + serial++, Stream.of(avroField("rooms", avroOther(depth - 1))));
        };
    }

    private Object avroValue(Schema type, Object value) {
        if (type.getType() == Schema.Type.UNION) {
            return avroValue(type.getTypes().get(type.isNullable() ? 1 : 0), value);
        }
        if (value instanceof List<?> items) {
            return items.stream()
                    .map(item -> avroValue(type.getElementType(), item))
                    .toList();
        }
        if (value instanceof Map<?, ?> fields) {
            GenericRecord record = new GenericData.Record(type);
            for (Schema.Field field : type.getFields()) {
                if (fields.containsKey(field.name())) {
                    record.put(field.pos(), avroValue(field.schema(), fields.get(field.name())));
                } else if (field.name().startsWith("other")) {
                    record.put(
                            field.pos(),
                            new RandomData(field.schema(), 1, random.nextLong())
                                    .iterator()
                                    .next());
                }
            }
            return record;
        }
        int number = (Integer) value;
        return switch (type.getType()) {
            case INT -> number;
            case LONG -> (long) number;
            case FLOAT -> (float) number;
            case DOUBLE -> (double) number;
            case STRING -> value.toString();
            default ->
                new BigDecimal(number).setScale(type.getObjectProp("scale") instanceof Integer scale ? scale : 2);
        };
    }

    @Test
    void protobuf(@TempDir Path folder) throws Exception {
        int refused = 0;
        for (int round = 0; round < 100; round++) {
            Map<String, String> references = new LinkedHashMap<>();
            for (String scope : shuffled(SCOPES)) {
                ProtoFile file = new ProtoFile(scope, references);
                references.put("in/" + scope + "_.proto", file.head + file.ladder());
            }
            ProtoFile file = new ProtoFile(pick("a.b.c.d", "a.b.d", "a.d", "d"), references);
            String text = file.head + file.building();
            Protoc protoc = Protoc.compile(folder, text, references);
            if (protoc.files().isEmpty()) {
                assertThat(protoc.errors()).containsPattern("not defined|seems to be defined");
                assertThatThrownBy(
                                () -> WriterSchema.parse(7, "PROTOBUF", text, references),
                                "%s with %s",
                                text,
                                references)
                        .hasMessageContaining("is not defined");
                refused++;
                continue;
            }
            Descriptor type = protoc.root().getMessageTypes().get(0);
            byte[] body = Values.message(type, protoValue(building()) + file.others);
            List<Integer> expected = numbers(
                    DynamicMessage.parseFrom(type, body),
                    (value, name) -> value instanceof Message message
                            ? message.getField(message.getDescriptorForType().findFieldByName(name))
                            : value);

            Map<String, String> mixed = new HashMap<>(references);
            mixed.replaceAll((name, source) -> protoc.files().containsKey(name)
                    ? pick(source, base64(protoc.files().get(name)))
                    : source);
            for (String root : List.of(text, base64(protoc.root()))) {
                assertThat(decoded("PROTOBUF", root, mixed, join(PREFIX, bytes(0), body)))
                        .as("%s with %s", text, references)
                        .isEqualTo(expected);
            }
        }
        assertThat(refused).isBetween(3, 50);
    }

    /** A file of any syntax, which imports some of those before it. */
    private final class ProtoFile {
        private final String syntax =
                pick("syntax = 'proto2';", "syntax = 'proto3';", "edition = '2023';", "edition = '2024';");
        private final boolean hasFeatures = syntax.startsWith("edition");
        private final String head;
        private String others = "";

        ProtoFile(String scope, Map<String, String> before) {
            head = syntax
                    + (scope.isEmpty() ? "" : "package " + scope + ";")
                    + before.keySet().stream()
                            .map(name -> pick("", "import '" + name + "';", "import public '" + name + "';"))
                            .collect(joining())
                    + (hasFeatures ? pick("", "option features.message_encoding = DELIMITED;") : "");
        }

        String ladder() {
            return message("Ladder", LADDER.stream().map(name -> single(number() + " " + name)), "");
        }

        String building() {
            String ladder = pick("Ladder", "Ladder", "Ladder", "b.Ladder", ".a.Ladder", "a.b.Ladder");
            String encoding = hasFeatures
                    ? pick(
                            "",
                            " [features.message_encoding = DELIMITED]",
                            " [features = { message_encoding: LENGTH_PREFIXED }]")
                    : "";
            boolean isGroup = syntax.contains("proto2") && random.nextBoolean();
            others = pick("", " tags { key: 1 value { note: 'x' } }") + pick("", " note: 'y'", " other { note: 'z' }");
            return message(
                    "Case",
                    Stream.of(
                            single(number() + " floors"),
                            single(number() + " rooms"),
                            "repeated " + number() + " floor_costs = #;",
                            "repeated " + ladder + " ladders = #" + encoding + ";",
                            "map<int32, Note> tags = #;",
                            "oneof either { string note = #; Note other = #; }",
                            isGroup ? "repeated group Old = # { optional int32 floors = 1; }" : ""),
                    pick("", "", "", ladder()) + message("Note", Stream.of(single("string note")), ""));
        }

        private String number() {
            return pick(
                    "int32",
                    "int32",
                    "uint32",
                    "sint32",
                    "int64",
                    "uint64",
                    "sint64",
                    "fixed32",
                    "sfixed64",
                    "float",
                    "double");
        }

        private String single(String field) {
            String label = hasFeatures ? "" : syntax.contains("proto2") ? "optional " : pick("", "optional ");
            return pick(
                    label + field + " = #;", label + field + " = #;", "oneof o" + serial++ + " { " + field + " = #; }");
        }

        private String message(String name, Stream<String> fields, String nested) {
            String body = String.join("\n", shuffled(fields.toList()));
            for (int number : shuffled(List.of(1, 2, 3, 4, 5, 9, 17, 3000))) {
                body = body.replaceFirst("#", pick("%d", "%d", "0%o", "0x%x").formatted(number));
            }
            return "message " + name + " {" + body + nested + "}\n";
        }
    }

    private static String protoValue(Map<?, ?> fields) {
        return fields.entrySet().stream()
                .flatMap(field -> (field.getValue() instanceof List<?> items ? items : List.of(field.getValue()))
                        .stream()
                                .map(item -> field.getKey() + ": "
                                        + (item instanceof Map<?, ?> inner ? "{" + protoValue(inner) + "}" : item)))
                .collect(joining(" "));
    }

    private Map<String, Object> building() {
        int floors = 3 + random.nextInt(4);
        List<Map<String, Integer>> ladders = Stream.generate(() -> Map.of(
                        "from_floor", 1 + random.nextInt(2),
                        "from_room", 1 + random.nextInt(90),
                        "to_floor", floors,
                        "to_room", 1 + random.nextInt(90),
                        "health_gain", 1 + random.nextInt(1_000_000)))
                .limit(1 + random.nextInt(3))
                .toList();
        List<Integer> costs = random.ints(floors, 1, 1_000_001).boxed().toList();
        return Map.of("floors", floors, "rooms", 90 + random.nextInt(10), "floor_costs", costs, "ladders", ladders);
    }

    /** The numbers of a case as its maker's library has read it. */
    private static List<Integer> numbers(Object building, BiFunction<Object, String, Object> field) {
        List<Object> numbers =
                new ArrayList<>(List.of(field.apply(building, "floors"), field.apply(building, "rooms")));
        numbers.addAll((List<?>) field.apply(building, "floor_costs"));
        for (Object ladder : (List<?>) field.apply(building, "ladders")) {
            LADDER.forEach(name -> numbers.add(field.apply(ladder, name)));
        }
        return numbers.stream()
                .map(number -> new BigDecimal(number.toString()).intValueExact())
                .toList();
    }

    /** The same as the decoder has read it: in its short JSON, which must agree with the whole. */
    private static List<Integer> decoded(String type, String text, Map<String, String> references, byte[] value) {
        WriterSchema schema = WriterSchema.parse(7, type, text, references);
        DocumentSolver solver = new DocumentSolver(new ReadOptions(100, CasePointer.NONE));
        List<List<Integer>> readings = new ArrayList<>();
        DecodedValue quick = schema.read(value, CasePointer.NONE, json -> {
            readings.addAll(solver.reader().read(json, (id, building) -> numbers(building)));
            return solver.solve(json);
        });
        assertThat(quick.outcome()).isInstanceOf(Outcome.Solved.class);
        Values.checkDirect(schema, value, 100, quick.outcome());
        assertThat(solver.reader().read(schema.toJson(value), (id, building) -> numbers(building)))
                .isEqualTo(readings);
        return readings.get(0);
    }

    private static List<Integer> numbers(BuildingArrays building) {
        List<Integer> numbers = new ArrayList<>(List.of(building.floors(), building.rooms()));
        IntStream.rangeClosed(1, building.floors()).forEach(floor -> numbers.add(building.floorCost(floor)));
        for (int i = 1; i <= building.ladderCount(); i++) {
            numbers.addAll(List.of(
                    building.fromFloor(i),
                    building.fromRoom(i),
                    building.toFloor(i),
                    building.toRoom(i),
                    building.healthGain(i)));
        }
        return numbers;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private <T> List<T> shuffled(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }
}
