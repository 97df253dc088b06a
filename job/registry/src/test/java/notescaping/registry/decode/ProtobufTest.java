package notescaping.registry.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static notescaping.registry.decode.Values.PREFIX;
import static notescaping.registry.decode.Values.PROTO;
import static notescaping.registry.decode.Values.base64;
import static notescaping.registry.decode.Values.bytes;
import static notescaping.registry.decode.Values.first;
import static notescaping.registry.decode.Values.join;
import static notescaping.registry.decode.Values.message;
import static notescaping.registry.decode.Values.outcome;
import static notescaping.registry.decode.Values.protobuf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.FileDescriptor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import notescaping.registry.link.ProtoLinker;
import notescaping.registry.link.SchemaLimits;
import notescaping.solver.envelope.CasePointer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProtobufTest {
    static final String LADDER = "ladders { from_floor: 1 from_room: 3 to_floor: 3 to_room: 3 health_gain: 4 }";
    static final String CASE = "id: 'a' floors: 3 rooms: 3 floor_costs: [5, 17, 8] " + LADDER;

    private static final String MESSAGES = PROTO.substring(PROTO.indexOf("message Case"));
    private static final String HEAD = "syntax = 'proto3'; ";

    private static String solved(String schema, String value) throws IOException {
        return outcome(schema, protobuf(schema, value));
    }

    @Test
    void theShippedSchemaIsAnsweredDirectly() throws IOException {
        byte[] value = protobuf(PROTO, CASE.replace("id: 'a'", ""));

        assertThat(solved(PROTO, CASE)).isEqualTo("a 6");
        assertThat(Values.words(new DirectSolver(9).solve(Values.schema(PROTO), value)))
                .isEqualTo("null 6");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "int64",
                "uint32",
                "uint64",
                "sint32",
                "sint64",
                "fixed32",
                "fixed64",
                "sfixed32",
                "sfixed64",
                "double"
            })
    void anyNumericTypeAndAnyNumberingWillDo(String type) throws IOException {
        String schema = PROTO.replace("int32", type).replace("= 2;", "= 900;").replace("= 1;", "= 17;");

        assertThat(solved(schema, CASE)).isEqualTo("a 6");
    }

    @ParameterizedTest
    @ValueSource(strings = {"string id = 1;", "oneof name { string id = 1; }"})
    void whatAnUnknownFieldHoldsChangesNothing(String id) throws IOException {
        String schema = PROTO.replace("string id = 1;", id + " string note = 14; Ladder spare = 15;");
        byte[] value = protobuf(schema, CASE.replace("'a'", "'caf\\303\\251'"));
        byte[] latin1 = Values.join(value, Values.bytes(14 << 3 | 2, 1, 0xE9));

        assertThat(outcome(schema, latin1)).isEqualTo("café 6");
        assertThat(Values.toJson(schema, latin1)).contains("'id':'café'", "'note':'é'");
        assertThat(outcome(schema, Values.join(value, Values.bytes(15 << 3 | 2, 1, 0xFF))))
                .isEqualTo("café 6");
    }

    @Test
    void aNumberMayBeTheId() throws IOException {
        assertThat(solved(PROTO.replace("string id", "uint64 id"), CASE.replace("'a'", "18446744073709551615")))
                .isEqualTo("18446744073709551615 6");
    }

    @Test
    void anAbsentNumberIsZeroOrItsDefaultUnlessTheSchemaCanTell() throws IOException {
        String noRooms = CASE.replace("rooms: 3", "");
        String proto2 = PROTO.replace("proto3", "proto2").replaceAll("(?m)^  (int32|string)", "  optional $1");

        assertThat(solved(PROTO, noRooms)).startsWith("OUT_OF_RANGE: case 1: rooms is 0");
        assertThat(solved(PROTO.replace("int32 rooms", "optional int32 rooms"), noRooms))
                .startsWith("MISSING_FIELD: case 1: rooms is missing or null");
        assertThat(solved(proto2, CASE.replace("health_gain: 4", ""))).contains("healthGain is missing or null");
        assertThat(solved(proto2.replace("rooms = 3", "rooms = 3 [default = 3]"), noRooms))
                .isEqualTo("a 6");
        assertThat(solved(proto2.replace("gain = 5", "gain = 5 [default = 4]"), CASE.replace("health_gain: 4", "")))
                .isEqualTo("a 6");
    }

    @Test
    void wrappersOneofsMapsAndTypesThatAreNeverRegisteredAreRead() throws IOException {
        String schema = HEAD + """
                import "google/protobuf/wrappers.proto"; import "google/protobuf/timestamp.proto";
                import "confluent/meta.proto"; import "confluent/type/decimal.proto"; import "google/type/date.proto";
                message Row {
                  option (confluent.message_meta) = { doc: "a row" };
                  google.protobuf.StringValue id = 1;
                  google.protobuf.Int64Value floors = 2;
                  confluent.type.Decimal rooms = 3;
                  repeated Cost floor_costs = 4;
                  string ladders = 5;
                  map<int32, Kind> kinds = 6;
                  google.protobuf.Timestamp at = 7;
                  google.type.Date day = 8;
                  message Cost { oneof number { int32 small = 1; string written = 2; } }
                  enum Kind { PLAIN = 0; TALL = 1; }
                }""";
        byte[] value = protobuf(
                schema,
                "id { value: 'w' } floors { value: 3 } rooms { value: '\\036' scale: 1 }"
                        + " floor_costs [{ small: 5 }, { written: '17' }, { small: 8 }] ladders: '[[1,3,3,3,4]]' kinds { key: 2 value: TALL }");

        assertThat(outcome(schema, value)).isEqualTo("w 6");
        assertThat(Values.toJson(schema, value))
                .isEqualTo("{'id':'w','floors':3,'rooms':3.0,'floor_costs':[{'small':5},{'written':'17'},{'small':8}],"
                        + "'ladders':'[[1,3,3,3,4]]','kinds':{'2':'TALL'},'at':null,'day':null}");
    }

    @Test
    void debeziumsDecimalOfVariableScaleIsANumber() throws IOException {
        String schema = PROTO.replace("int32 floors", "VariableScaleDecimal floors")
                        .replace("int32 health_gain", "VariableScaleDecimal health_gain")
                + "message VariableScaleDecimal { int32 scale = 1; bytes value = 2; }";
        String value = CASE.replace("floors: 3", "floors { scale: 1 value: '\\036' }")
                .replace("gain: 4", "gain { value: '\\004' }");

        assertThat(solved(schema, value)).isEqualTo("a 6");
        assertThat(solved(schema, value.replace("scale: 1", "scale: 2")))
                .contains("floors is '0.30', which has a fraction");
    }

    @Test
    void fieldsThatComeAgainAreJoinedOrReplacedAsProtobufDoes() throws IOException {
        String schema = HEAD + "message Event { oneof what { Case solve = 1; string note = 2; } }" + MESSAGES;
        byte[] start = message(first(schema), "solve { floors: 9 floor_costs: 5 }");
        byte[] rest = message(first(schema), "solve { floors: 3 rooms: 3 floor_costs: [17, 8] " + LADDER + " }");
        byte[] note = message(first(schema), "note: 'x'");
        byte[] unknown = bytes(0x78, 1);

        assertThat(outcome(schema, join(PREFIX, bytes(0), note, start, unknown, rest)))
                .isEqualTo("null 6");
        assertThat(Values.toJson(schema, join(PREFIX, bytes(0), start, rest, note)))
                .isEqualTo("{'note':'x'}");
        assertThat(outcome(schema, join(PREFIX, bytes(0), start, note, rest))).startsWith("COUNT_MISMATCH");
        assertThat(outcome(PROTO, join(protobuf(PROTO, CASE.replace(", 8]", "]")), bytes(0x20, 8))))
                .isEqualTo("a 6");
    }

    @Test
    void theMessageIsTheOneThatTheIndexOrTheNameSays() throws IOException {
        String schema = HEAD + "enum E { X = 0; } message A { int32 a = 1; } message B { map<int32, int32> m = 1; "
                + "enum F { Y = 0; } message Z {} " + MESSAGES + " }" + MESSAGES;
        byte[] body = message(first(PROTO), CASE);
        byte[] name = join(bytes(6, 10, 4), "Case".getBytes(UTF_8));

        assertThat(outcome(schema, join(PREFIX, bytes(2, 4), body))).isEqualTo("a 6");
        assertThat(outcome(schema, join(PREFIX, bytes(4, 2, 2), body))).isEqualTo("a 6");
        assertThat(outcome(schema, join(PREFIX, name, body))).isEqualTo("a 6");
        assertThat(outcome(schema, join(PREFIX, bytes(2, 4), name, body))).isEqualTo("a 6");
        assertThat(outcome(schema, join(PREFIX, name, bytes(2, 4), body))).isEqualTo("a 6");
        assertThat(outcome(schema, join(PREFIX, bytes(2, 8), body))).contains("its message index names none");
        assertThat(outcome(schema, join(PREFIX, bytes(0), body))).contains("'a' has the wire type 2, but needs 0");
    }

    /** The value is what @confluentinc/schemaregistry 1.10.1 wrote for an Event.Case. Go's index for it is 2. */
    @Test
    void anIndexThatSerializersCountDifferentlyIsNotGuessed(@TempDir Path folder) throws Exception {
        String rest = " repeated int32 floor_costs = 4; string ladders = 5; }";
        String map = "map<string, string> tags = 1;";
        String draft = "message Draft { int32 rooms = 2; int32 floors = 3;" + rest;
        String building = "message Case { int32 floors = 2; int32 rooms = 3;" + rest;
        byte[] value = HexFormat.of().parseHex("00000000010400021003180422030511082a0d5b5b312c332c332c332c345d5d");
        byte[] counted = value.clone();
        counted[7] = 4;
        Map<String, String> outcomes = Map.of(
                map + draft + building, "it may be the message Event.Draft or Event.Case, as serializers differ",
                map + "message Note { string text = 2; }" + building, "null 14",
                map + "message Size { int32 rooms = 2; }" + building, "null 14",
                draft + building + map, "null 14");

        for (Map.Entry<String, String> each : outcomes.entrySet()) {
            String text = HEAD + "message Event {" + each.getKey() + "}";
            for (String schema :
                    List.of(text, base64(Protoc.compile(folder, text, Map.of()).root()))) {
                assertThat(outcome(schema, value)).contains(each.getValue());
                assertThat(outcome(schema, counted)).contains(each.getKey().startsWith(map) ? "null 14" : "names none");
            }
        }
    }

    @Test
    void aNameThatTwoMessagesHaveIsNotGuessed() throws IOException {
        String other = MESSAGES.replace("floors = 2", "floors = 3").replace("rooms = 3", "rooms = 2");
        byte[] value = join(
                PREFIX,
                bytes(6, 10, 4),
                "Case".getBytes(UTF_8),
                message(first(PROTO), CASE.replace("rooms: 3", "rooms: 4")));

        assertThat(outcome(HEAD + "message Event {" + MESSAGES + "}", value)).isEqualTo("a 14");
        assertThat(outcome(HEAD + "message Event {" + MESSAGES + "}" + other, value))
                .contains("it may be the message Case or Event.Case");
    }

    @Test
    void withNoIndexOnlyAFirstMessageIsTakenForTheCase() throws IOException {
        byte[] value = join(PREFIX, message(first(PROTO), CASE));
        String rival = MESSAGES.substring(0, MESSAGES.indexOf("message Ladder")).replace("Case", "Next");

        assertThat(outcome(PROTO, value)).isEqualTo("a 6");
        assertThat(outcome(PROTO + rival, value)).contains("it has no message index");
    }

    @Test
    void schemasAndTheirImportsMayBeTextOrDescriptors() throws IOException {
        String ladder = HEAD + "package parts; " + MESSAGES.substring(MESSAGES.indexOf("message Ladder"));
        String building = HEAD + "package parts.whole; import 'a/ladder.proto'; "
                + MESSAGES.substring(0, MESSAGES.indexOf("message Ladder"));
        FileDescriptor linked = ProtoLinker.link(building, Map.of("a/ladder.proto", ladder), new SchemaLimits());

        for (String root : new String[] {building, base64(linked)}) {
            for (String imported :
                    new String[] {ladder, base64(linked.getDependencies().get(0))}) {
                WriterSchema schema = WriterSchema.parse(7, "PROTOBUF", root, Map.of("a/ladder.proto", imported));
                assertThat(outcome(schema, protobuf(PROTO, CASE), CasePointer.NONE))
                        .isEqualTo("a 6");
            }
        }
        assertThatThrownBy(() -> Values.schema(building))
                .hasMessageContainingAll("Protobuf schema 7 can't be read", "Ladder");
        assertThatThrownBy(() -> Values.schema("message {")).hasMessageContaining("can't be read");
        assertThatThrownBy(() -> Values.schema("message A {".repeat(100_000))).hasMessageContaining("can't be read");
    }

    @Test
    void bytesThatDoNotFitNameTheFieldAndNoLengthIsBelieved() throws IOException {
        byte[] value = protobuf(PROTO, CASE);

        assertThat(outcome(PROTO, Arrays.copyOf(value, value.length - 1)))
                .startsWith("SYNTAX: the bytes don't fit Protobuf schema 7: 'ladders' is malformed, or longer");
        assertThat(outcome(PROTO, join(value, bytes(0x2A, 2, 0x22, 0))))
                .contains("at 'ladders', item 2: 'to_room' has the wire type 2");
        assertThat(outcome(PROTO, join(PREFIX, bytes(0, 0x0A, 0xFF, 0xFF, 0xFF, 0xFF, 0x07))))
                .contains("'id' is malformed");
    }

    @Test
    void theLimitOnNestingHolds() throws IOException {
        String schema = HEAD + "message Loop { Loop next = 1; }";

        assertThat(solved(schema, "next {".repeat(40) + "}".repeat(40)))
                .startsWith("TOO_LARGE: the value nests deeper");
    }
}
