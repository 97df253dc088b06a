package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static notescaping.registry.decode.Values.AVRO;
import static notescaping.registry.decode.Values.PREFIX;
import static notescaping.registry.decode.Values.avro;
import static notescaping.registry.decode.Values.bytes;
import static notescaping.registry.decode.Values.join;
import static notescaping.registry.decode.Values.json;
import static notescaping.registry.decode.Values.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import notescaping.solver.envelope.CasePointer;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AvroTest {
    static final String LADDER = "{'fromFloor':1,'fromRoom':3,'toFloor':3,'toRoom':3,'healthGain':4}";
    static final String CASE =
            "{'id':{'string':'a'},'floors':3,'rooms':3,'floorCosts':[5,17,8],'ladders':[" + LADDER + "]}";

    private static final String INTS = "{'type':'array','items':'int'}";

    /** Each field is "name type". */
    private static String record(String name, String... fields) {
        return json(Stream.of(fields)
                .map(field -> field.split(" ", 2))
                .map(field -> "{'name':'" + field[0] + "','type':" + field[1] + "}")
                .collect(Collectors.joining(",", "{'type':'record','name':'" + name + "','fields':[", "]}")));
    }

    private static String array(String items) {
        return json("{'type':'array','items':" + items + "}");
    }

    private static String solved(String schema, String value) throws IOException {
        return outcome(schema, avro(schema, value));
    }

    @Test
    void aStringThatIsNotUtf8GarblesNoOther() throws IOException {
        String schema = json("{'type':'record','name':'Row','fields':[{'name':'after','type':")
                + AVRO
                + json("},{'name':'op','type':'string'},{'name':'note','type':'string'}]}");
        byte[] value = avro(schema, "{'after':" + CASE.replace("'a'", "'café'") + ",'op':'c','note':'e'}");
        value[value.length - 1] = (byte) 0xE9;

        assertThat(Values.outcome(schema, value)).isEqualTo("café 6");
        assertThat(Values.toJson(schema, value)).contains("'id':'café'", "'note':'é'");
    }

    @Test
    void theShippedSchemaIsAnsweredDirectly() throws IOException {
        byte[] value = avro(AVRO, CASE.replace("{'string':'a'}", "null"));

        assertThat(solved(AVRO, CASE)).isEqualTo("a 6");
        assertThat(Values.words(new DirectSolver(9).solve(Values.schema(AVRO), value)))
                .isEqualTo("null 6");
    }

    @Test
    void anIgnoredFieldMayHoldAnotherCase() throws IOException {
        String schema = record(
                "C",
                "id ['null','string']",
                "floors 'int'",
                "rooms 'int'",
                "floorCosts " + INTS,
                "ladders " + array(INTS),
                "previous ['null','C']");
        String fields = "'id':null,'floors':3,'rooms':3,'floorCosts':[5,17,8],'ladders':[[1,3,3,3,4]]";

        assertThat(solved(schema, "{" + fields + ",'previous':{'C':{" + fields + ",'previous':null}}}"))
                .isEqualTo("null 6");
    }

    @Test
    void fieldsAreMatchedByNameInAnyOrderAndOfAnyNumericType() throws IOException {
        String ladder = record(
                "L",
                "health_gain ['null','long']",
                "note 'string'",
                "to_room 'int'",
                "to_floor 'long'",
                "from_room 'int'",
                "from_floor 'int'");
        String schema = record(
                "C",
                "ladders " + array("['null'," + ladder + "]"),
                "tags {'type':'map','values':'bytes'}",
                "FLOOR_COSTS " + array("['string','double','float']"),
                "rooms {'type':'bytes','logicalType':'decimal','precision':4,'scale':1}",
                "kind {'type':'enum','name':'K','symbols':['A']}",
                "floors " + record("io.debezium.data.VariableScaleDecimal", "scale 'int'", "value 'bytes'"),
                "id 'long'");
        String value = "{'ladders':[{'L':{'health_gain':{'long':4},'note':'','to_room':3,'to_floor':3,'from_room':3,"
                + "'from_floor':1}}],'tags':{'k':'v'},'FLOOR_COSTS':[{'string':'5'},{'double':17},{'float':8}],"
                + "'rooms':'\\u001e','kind':'A','floors':{'scale':0,'value':'\\u0003'},'id':12}";

        assertThat(solved(schema, value)).isEqualTo("12 6");
        assertThat(solved(schema.replace("[\"null\",\"long\"]", "\"string\""), value.replace("{'long':4}", "'4'")))
                .isEqualTo("12 6");
        assertThat(solved(schema, value.replace("{'long':4}", "null")))
                .startsWith("MISSING_FIELD: case 1, ladder 1: healthGain is missing or null");
        assertThat(solved(schema, value.replace("{'long':4}", "{'long':4294967300}")))
                .startsWith("OUT_OF_RANGE: case 1, ladder 1: healthGain is 4294967300");
    }

    @Test
    void debeziumsRowsAreAnsweredAndItsDeletesAreEmpty() throws IOException {
        String column = "['null',{'type':'string','connect.name':'io.debezium.data.Json'}]";
        String row = record(
                "Value", "id 'int'", "floors 'int'", "rooms 'int'", "floor_costs " + column, "ladders " + column);
        String schema = record("Envelope", "before ['null'," + row + "]", "after ['null','Value']", "op 'string'");
        String old = "{'Value':{'id':9,'floors':3,'rooms':3,'floor_costs':{'string':'[5, 17, 8]'},"
                + "'ladders':{'string':'[[1, 3, 3, 3, 1]]'}}}";

        assertThat(solved(schema, "{'before':" + old + ",'after':" + old.replace("1]]", "4]]") + ",'op':'u'}"))
                .isEqualTo("9 6");
        assertThat(solved(schema, "{'before':" + old + ",'after':null,'op':'d'}"))
                .startsWith("EMPTY");
    }

    @Test
    void aFlattenedDeleteKeepsItsMark() throws IOException {
        String schema = record(
                "C",
                "floors 'int'",
                "rooms 'int'",
                "floorCosts " + INTS,
                "ladders " + array(INTS),
                "__deleted 'string'");
        String row = "{'floors':3,'rooms':3,'floorCosts':[5,17,8],'ladders':[[1,3,3,3,4]],'__deleted':'false'}";

        assertThat(solved(schema, row)).isEqualTo("null 6");
        assertThat(solved(schema, row.replace("false", "true"))).startsWith("EMPTY");
    }

    @Test
    void aPointerFindsACaseInAFieldOfAnother() throws IOException {
        String schema = record(
                "C",
                "floors 'int'",
                "rooms 'int'",
                "floorCosts " + INTS,
                "ladders " + array(INTS),
                "mended ['null','C']");
        String row = "{'floors':3,'rooms':3,'floorCosts':[5,17,8],'ladders':[[1,3,3,3,%d]],'mended':%s}";
        byte[] value = avro(schema, row.formatted(1, "{'C':" + row.formatted(4, "null") + "}"));

        assertThat(outcome(Values.schema(schema), value, new CasePointer("/mended")))
                .isEqualTo("null 6");
    }

    @Test
    void aSchemaMayBeAnArrayOfCasesOrADocumentAsTextOrBytes() throws IOException {
        String text = "3 3 1\n5 17 8\n1 3 3 3 4\n";

        assertThat(solved(array(AVRO), "[" + CASE + "," + CASE.replace(":4", ":5") + "]"))
                .isEqualTo("a 6, a 5");
        assertThat(solved("\"string\"", "'" + text.replace("\n", "\\n") + "'")).isEqualTo("null 6");
        assertThat(outcome("\"bytes\"", join(PREFIX, text.getBytes(UTF_8)))).isEqualTo("null 6");
    }

    @Test
    void referencesAreResolved() throws IOException {
        Map<String, String> references = new LinkedHashMap<>();
        references.put(
                "L",
                record("L", "fromFloor 'int'", "fromRoom 'int'", "toFloor 'int'", "toRoom 'int'", "healthGain 'int'"));
        references.put(
                "C",
                record(
                        "C",
                        "id ['null','string']",
                        "floors 'int'",
                        "rooms 'int'",
                        "floorCosts " + INTS,
                        "ladders " + array("'L'")));
        byte[] body = Arrays.copyOfRange(avro(AVRO, CASE), PREFIX.length, avro(AVRO, CASE).length);

        assertThat(outcome(
                        WriterSchema.parse(7, "AVRO", json("['null','C']"), references),
                        join(PREFIX, bytes(2), body),
                        CasePointer.NONE))
                .isEqualTo("a 6");
        assertThatThrownBy(() -> Values.schema(references.get("C")))
                .hasMessageContainingAll("Avro schema 7 can't be read", "L");
    }

    private static String withReferences(String schema, byte[] value, String... references) {
        Map<String, String> named = new LinkedHashMap<>();
        Stream.of(references).forEach(text -> named.put("r" + named.size(), text));
        return outcome(WriterSchema.parse(7, "AVRO", schema, named), value, CasePointer.NONE);
    }

    @Test
    void aTypeMayBeDefinedAgainOnlyWithTheSameMeaning() throws IOException {
        String ladder =
                record("L", "fromFloor 'int'", "fromRoom 'int'", "toFloor 'int'", "toRoom 'int'", "healthGain 'int'");
        String schema = record(
                "a.C",
                "id ['null','string']",
                "floors 'int'",
                "rooms 'int'",
                "floorCosts " + INTS,
                "ladders " + array("{'type':'L'}"));
        String documented = ladder.replace("\"int\"", json("{'type':'int','note':1},'default':1"));
        String swapped =
                ladder.replace("fromRoom", "x").replace("toRoom", "fromRoom").replace("x", "toRoom");
        String loop = record("Loop", "next ['null'," + record("Inner", "back 'Loop'") + "]");
        byte[] value = avro(AVRO, CASE);

        assertThat(withReferences(schema, value, ladder, loop, record("Both", "a " + documented, "b " + loop)))
                .isEqualTo("a 6");
        assertThatThrownBy(() -> withReferences(schema, value, ladder, swapped))
                .hasMessageEndingWith("two different definitions of L");
        String costs = record("Costs", "a " + array("['null',{'type':'bytes','logicalType':'decimal','scale':1}]"));
        assertThatThrownBy(() -> withReferences(schema, value, ladder, costs, costs.replace("1", "2")))
                .hasMessageEndingWith("two different definitions of Costs");
        assertThatThrownBy(() -> withReferences(schema, value, ladder, loop, loop.replace("back", "up")))
                .hasMessageEndingWith("two different definitions of Inner");
        assertThatThrownBy(() -> withReferences(schema, value, ladder, record("a.L", "next ['null','L']")))
                .hasMessageEndingWith("two different definitions of a.L");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2", "2.0", "'2'", "2e0"})
    void aDecimalsScaleMayBeSpelledInAnyWay(String scale) throws IOException {
        String schema = AVRO.replace(
                "\"items\": \"int\"",
                json("'items':{'type':'bytes','logicalType':'decimal','precision':9,'scale':SCALE}"));
        byte[] value = avro(
                schema.replace("SCALE", "2"), CASE.replace("5,17,8", "'\\u0001\\u00f4','\\u0006\\u00a4','\\u0003 '"));

        assertThat(outcome(schema.replace("SCALE", json(scale)), value)).isEqualTo("a 6");
    }

    @Test
    void aDecimalWhoseScaleIsInDoubtIsRefused() {
        assertThatThrownBy(() -> Values.schema(json("{'type':'bytes','logicalType':'decimal','scale':2.5}")))
                .hasMessageEndingWith("a decimal's scale is '2.5', which is not a whole number");
        assertThatThrownBy(() -> Values.schema(
                        json("[{'type':'fixed','name':'F','size':4},{'type':'F','logicalType':'decimal','scale':2}]")))
                .hasMessageContaining("a use of 'F' is marked as a decimal");
    }

    @Test
    void aBigDecimalMustFillItsBytes() {
        String schema = record("R", "a {'type':'bytes','logicalType':'big-decimal'}", "b 'int'");

        assertThat(Values.toJson(schema, join(PREFIX, bytes(6, 2, 30, 2, 0)))).isEqualTo("{'a':3.0,'b':0}");
        assertThat(outcome(schema, join(PREFIX, bytes(4, 2, 30, 2, 0)))).contains("a big-decimal does not hold just");
    }

    @Test
    void aUuidInSixteenBytesIsTheIdInItsUsualForm() throws IOException {
        String schema = AVRO.replace(
                "[\"null\", \"string\"]", json("['null',{'type':'fixed','name':'U','size':16,'logicalType':'uuid'}]"));
        UUID id = UUID.fromString("f81d4fae-7dec-11d0-a765-00a0c91e6bf6");
        byte[] fixed = new Conversions.UUIDConversion()
                .toFixed(id, Schema.createFixed("U", null, null, 16), null)
                .bytes();
        byte[] noId = avro(AVRO, CASE.replace("{'string':'a'}", "null"));

        assertThat(outcome(
                        schema,
                        join(PREFIX, bytes(2), fixed, Arrays.copyOfRange(noId, PREFIX.length + 1, noId.length))))
                .isEqualTo(id + " 6");
    }

    @Test
    void aSchemaThatIsNoCaseSaysSo() throws IOException {
        assertThat(solved(record("Order", "item 'string'", "total 'int'"), "{'item':'x','total':1}"))
                .startsWith("MISSING_FIELD")
                .contains("'item', 'total'", "Avro schema 7 is not a case, as it has no field floors");
        assertThat(solved("\"int\"", "1")).startsWith("MISSING_FIELD").contains("is not a case");
        assertThat(solved("\"null\"", "null")).startsWith("EMPTY");
    }

    @Test
    void bytesThatDoNotFitNameTheField() throws IOException {
        byte[] value = avro(AVRO, CASE);

        assertThat(outcome(AVRO, Arrays.copyOf(value, value.length - 3)))
                .isEqualTo(
                        "SYNTAX: the bytes don't fit Avro schema 7 at 'ladders', item 1, 'toRoom': the bytes end early");
        assertThat(outcome(AVRO, join(value, bytes(1, 2)))).endsWith("schema 7: 2 bytes are left over");
        assertThat(outcome(AVRO, join(PREFIX, bytes(4)))).contains("at 'id': it names branch 2");
    }

    @Test
    void aLengthOrACountIsNotBelieved() {
        byte[] billion = bytes(0x80, 0x80, 0x80, 0x80, 0x08);

        assertThat(outcome(AVRO, join(PREFIX, bytes(2), billion))).contains("'id': it claims 1073741824 bytes, but 0");
        assertThat(outcome(array("'null'"), join(PREFIX, billion, bytes(0)))).contains("it claims 1073741824 items");
        assertThat(outcome(json("{'type':'fixed','name':'F','size':2000000000}"), PREFIX))
                .contains("it claims 2000000000");
    }

    @Test
    void theLimitsOnNestingAndSizeHoldInFieldsThatAreNotRead() {
        assertThat(outcome(record("Loop", "next 'Loop'"), PREFIX)).startsWith("TOO_LARGE: the value nests deeper");

        String doubling = record("R0", "n".repeat(1000) + " 'null'");
        for (int i = 1; i < 30; i++) {
            doubling = record("R" + i, "a " + doubling, "b 'R" + (i - 1) + "'");
        }
        String schema =
                record("C", "junk " + doubling, "floors 'int'", "rooms 'int'", "floorCosts 'int'", "ladders 'int'");
        assertThat(outcome(schema, PREFIX)).startsWith("TOO_LARGE: as JSON");
    }
}
