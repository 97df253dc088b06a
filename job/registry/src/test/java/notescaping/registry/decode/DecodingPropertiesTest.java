package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static notescaping.registry.decode.Values.AVRO;
import static notescaping.registry.decode.Values.PROTO;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import org.junit.jupiter.api.Test;

class DecodingPropertiesTest {
    private final Random random = new Random(1627);
    private final DocumentSolver solver = new DocumentSolver(new ReadOptions(100, CasePointer.NONE));

    @Test
    void aCaseHasTheSameOutcomeInAllThreeFormats() throws IOException {
        WriterSchema avro = Values.schema(AVRO);
        WriterSchema protobuf = Values.schema(PROTO);
        int solved = 0;
        for (int round = 0; round < 300; round++) {
            int floors = 2 + random.nextInt(4);
            String costs = random.ints(floors, 1, 1_000_001).boxed().toList().toString();
            List<String> ladders = IntStream.rangeClosed(0, random.nextInt(4))
                    .mapToObj(i -> "{'fromFloor':%d,'fromRoom':%d,'toFloor':%d,'toRoom':%d,'healthGain':%d}"
                            .formatted(
                                    1 + random.nextInt(2), random.nextInt(17), floors, 1 + random.nextInt(17), i + 1))
                    .toList();
            String fields = "'floors':" + floors + ",'rooms':17,'floorCosts':" + costs + ",'ladders':" + ladders;
            String expected =
                    Values.words(solver.solve(Values.json("{" + fields + "}").getBytes(UTF_8)));
            String text = Arrays.stream(fields.replace("'", "").split("(?=[A-Z])"))
                    .map(word -> Character.toLowerCase(word.charAt(0)) + word.substring(1))
                    .collect(joining("_"));

            assertThat(Values.outcome(avro, Values.avro(AVRO, "{'id':null," + fields + "}"), CasePointer.NONE))
                    .isIn(expected, expected + "; read by Avro schema 7");
            assertThat(Values.outcome(protobuf, Values.protobuf(PROTO, text), CasePointer.NONE))
                    .isIn(expected, expected + "; read by Protobuf schema 7");
            solved += expected.startsWith("null") ? 1 : 0;
        }
        assertThat(solved).isBetween(100, 290);
    }

    /** With every field's name, their JSON is over the limit, so only the short form can answer. */
    @Test
    void tenFullSizeCasesAreAnsweredWhateverTheTypeOfTheirNumbers() throws IOException {
        String avro = "{\"type\":\"array\",\"items\":"
                + AVRO.replace("Gain\", \"type\": \"int", "Gain\", \"type\": \"double") + "}";
        String ladders = String.join(",", Collections.nCopies(100_000, AvroTest.LADDER));
        byte[] one = Values.avro(avro, "[" + AvroTest.CASE.replace(AvroTest.LADDER, ladders) + "]");
        byte[] block = Arrays.copyOfRange(one, Values.PREFIX.length, one.length - 1);
        String proto = "syntax = 'proto3'; message Cases { repeated Case cases = 1; }"
                + PROTO.substring(PROTO.indexOf("message Case"))
                        .replace("int32 health_gain", "optional double health_gain");
        String building = "cases {" + ProtobufTest.CASE + ProtobufTest.LADDER.repeat(99_999) + "}";
        byte[] cases = tenTimes(Values.message(Values.first(proto), building));
        String answers = String.join(", ", Collections.nCopies(10, "a 6"));

        assertThat(atFullSize(avro, CasePointer.NONE, tenTimes(block), Values.bytes(0)))
                .isEqualTo(answers);
        assertThat(atFullSize(proto, new CasePointer("/cases"), Values.bytes(0), cases))
                .isEqualTo(answers);
    }

    private static byte[] tenTimes(byte[] part) {
        return Values.join(Collections.nCopies(10, part).toArray(byte[][]::new));
    }

    private static String atFullSize(String schema, CasePointer pointer, byte[]... parts) {
        DocumentSolver solver = new DocumentSolver(new ReadOptions(100_000, pointer));
        return Values.words(Values.schema(schema)
                .read(Values.join(Values.PREFIX, Values.join(parts)), pointer, solver::solve)
                .outcome());
    }

    @Test
    void theShortJsonHoldsOnlyNumbersThatTheValueHas() throws IOException {
        String proto2 = PROTO.replace("proto3", "proto2")
                .replaceAll("(?m)^  (int32|string)", "  optional $1")
                .replace("int32 to_room = 4", "uint32 to_room = 4 [default = 4294967295]")
                .replace("int32 to_floor", "uint64 to_floor");
        byte[] value = Values.protobuf(
                proto2,
                ProtobufTest.CASE.replace("to_floor: 3 to_room: 3 health_gain: 4", "to_floor: 18446744073709551615"));
        List<String> given = new ArrayList<>();

        Values.schema(proto2).read(value, CasePointer.NONE, json -> {
            given.add(new String(json, UTF_8));
            return solver.solve(json);
        });
        assertThat(given.get(0)).endsWith("[[1,3,18446744073709551615,4294967295,null]]}");
    }

    @Test
    void damagedBytesNeverThrowAndEveryWayOfReadingAgrees() throws IOException {
        String floats = AVRO.replace("\"items\": \"int\"", "\"items\": \"double\"");
        damage(AVRO, Values.avro(AVRO, AvroTest.CASE));
        damage(floats, Values.avro(floats, AvroTest.CASE));
        String delimited = PROTO.replace(
                "syntax = \"proto3\";", "edition = '2023'; option features.message_encoding = DELIMITED;");
        damage(delimited, Values.protobuf(delimited, ProtobufTest.CASE));
        damage(PROTO, Values.protobuf(PROTO, ProtobufTest.CASE));
    }

    private void damage(String text, byte[] good) {
        WriterSchema schema = Values.schema(text);
        for (int round = 0; round < 4000; round++) {
            byte[] value = Arrays.copyOf(good, random.nextInt(4) > 0 ? good.length : 6 + random.nextInt(good.length));
            for (int i = random.nextInt(3); i > 0; i--) {
                value[5 + random.nextInt(value.length - 5)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 48);
            }
            Outcome outcome =
                    schema.read(value, CasePointer.NONE, solver::solve).outcome();

            Values.checkDirect(schema, value, 100, outcome);
            if (outcome instanceof Outcome.Solved) {
                assertThat(Values.words(solver.solve(schema.toJson(value)))).isEqualTo(Values.words(outcome));
            } else {
                assertThat(Values.words(outcome)).contains("schema 7");
            }
        }
    }
}
