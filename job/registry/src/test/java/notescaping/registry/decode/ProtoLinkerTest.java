package notescaping.registry.decode;

import static notescaping.registry.decode.ProtobufTest.CASE;
import static notescaping.registry.decode.Values.PREFIX;
import static notescaping.registry.decode.Values.PROTO;
import static notescaping.registry.decode.Values.base64;
import static notescaping.registry.decode.Values.bytes;
import static notescaping.registry.decode.Values.join;
import static notescaping.registry.decode.Values.message;
import static notescaping.registry.decode.Values.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import notescaping.registry.link.ProtoLinker;
import notescaping.registry.link.SchemaLimits;
import notescaping.solver.envelope.CasePointer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A schema means what protoc says that it means. */
class ProtoLinkerTest {
    private static final String HEAD = "syntax = 'proto3'; ";
    private static final String BUILDING =
            PROTO.substring(PROTO.indexOf("message Case"), PROTO.indexOf("message Ladder"));
    private static final String LADDER = PROTO.substring(PROTO.indexOf("message Ladder"));
    private static final String LOOK_ALIKE =
            LADDER.replace("from_room = 2", "from_room = 5").replace("gain = 5", "gain = 2");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"""
            message Defaults {
              optional double a = 1 [default = 1e+10]; optional float b = 2 [default = -.5E-3];
              optional double c = 3 [default = - inf]; optional double d = 4 [default = -nan];
              optional double e = 5 [default = 0x10]; optional float f = 6 [default = 010];
              optional sint32 g = 7 [default = -0X1e]; optional uint64 h = 8 [default = 18446744073709551615];
              optional string i = 9 [default = "\\\\"]; optional bytes j = 10 [default = "\\\\"];
              optional string k = 11 [default = 'a"];' /* , */ "\\303\\251\\u00e9\\x41\\n é//"];
              optional bytes l = 12 [json_name = "]", default = "\\377\\0é" '\\''];
              required bool m = 13 [default = true, deprecated = true]; optional E n = 14 [default = B];
              enum E { option allow_alias = true; A = -0x1 [deprecated = true]; B = 010; C = 8; reserved 9 to max;; }
            }""", """
            \uFEFF/* / */ syntax = "pro" 'to2' ; ; package a . b; // message {
            import "google/protobuf/descriptor.proto"; import weak "google/protobuf/any.proto";
            extend .google.protobuf.FieldOptions { optional message.Inner note = 50000; }
            service S { rpc Do (stream M) returns (M) { option deprecated = true; } }
            message message { message Inner { optional string s = 1; repeated Inner more = 2; } }
            message M {
              optional.a.b.message . Inner optional = 010 [(note) = { s: "}" more: [{ s: "]" }, < s: ";" >] }];
              repeated group Old = 2 [deprecated = true] { optional group Older = 1 { optional M map = 1; } }
              oneof choice { group Some = 3 {} b.M option = 0x4 [(a.b.note).s = "="]; }
              map < sint64 , .a.b.M > message = 5; optional google.protobuf.Any any = 6;
              extensions 100 to 199, 300; reserved 20, 30 to 40; reserved "x", "y";
              extend M { optional group Added = 100 { optional int32 n = 1; } }
              message map {} optional map last = 7;
            } // no end of line""", """
            edition = "2023"; option features.field_presence = IMPLICIT; option features.enum_type = CLOSED;
            message M {
              int32 a = 1; int32 b = 2 [features.field_presence = EXPLICIT, default = 4]; reserved x, y;
              M c = 3 [features.message_encoding = DELIMITED]; M d = 4;
              int32 e = 5 [features = { field_presence: LEGACY_REQUIRED }];
            }""", """
            edition = "2026"; message Later { int32 number = 1; }""", """
            edition = "2024"; import option "google/protobuf/java_features.proto";
            option features = { message_encoding: DELIMITED }; option features.(pb.java).large_enum = true;
            export message M { local enum E { E_A = 0; } local message N { E e = 1; } map<string, N> a = 1; N b = 2;
              repeated N c = 3 [features.message_encoding = LENGTH_PREFIXED]; int32 d = 4; }"""})
    void textIsReadAsProtocReadsIt(String text) throws Exception {
        FileDescriptor expected =
                Protoc.compile(folder, text, Protoc.wellKnown()).root();

        for (String form : List.of(text, base64(expected))) {
            assertThat(describe(
                            ProtoLinker.link(form, Map.of(), new SchemaLimits()).getMessageTypes()))
                    .isEqualTo(describe(expected.getMessageTypes()));
        }
    }

    private static List<Object> describe(List<Descriptor> messages) {
        List<Object> facts = new ArrayList<>();
        for (Descriptor message : messages) {
            facts.add(name(message));
            for (FieldDescriptor field : message.getFields()) {
                facts.add(Arrays.asList(
                        field.getName(),
                        field.getNumber(),
                        field.getType(),
                        field.isRepeated(),
                        field.hasPresence() && !message.getOptions().getMapEntry(),
                        field.getRealContainingOneof() != null,
                        field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                                ? name(field.getMessageType())
                                : field.getJavaType() == FieldDescriptor.JavaType.ENUM
                                        ? field.getDefaultValue() + " of "
                                                + field.getEnumType().getValues().stream()
                                                        .map(value -> value.getNumber())
                                                        .toList()
                                        : field.getDefaultValue()));
            }
            facts.add(describe(message.getNestedTypes()));
        }
        return facts;
    }

    private static String name(Descriptor message) {
        return message.getOptions().getMapEntry() ? "an entry" : message.getFullName();
    }

    /** Has protoc link the files, writes the case by that, and reads it by the texts. */
    private String solved(String root, Map<String, String> references, String value) throws Exception {
        Descriptor type = Protoc.compile(folder, root, references)
                .root()
                .getMessageTypes()
                .get(0);
        return outcome(parse(root, references), join(PREFIX, bytes(0), message(type, value)), CasePointer.NONE);
    }

    private static WriterSchema parse(String root, Map<String, String> references) {
        return WriterSchema.parse(7, "PROTOBUF", root, references);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "public"})
    void anImportsImportIsSeenOnlyIfItIsPublic(String visibility) throws Exception {
        Map<String, String> references = Map.of(
                "near.proto", HEAD + "package a.b;" + LOOK_ALIKE,
                "far.proto", HEAD + "package a; import " + visibility + " 'near.proto';" + LADDER);

        assertThat(solved(HEAD + "package a.b; import 'far.proto';" + BUILDING, references, CASE))
                .isEqualTo("a 6");
    }

    @Test
    void ofTwoTypesThatANameMayMeanNeitherIsTaken() throws Exception {
        String root = HEAD + "package a; import 'one.proto'; import 'other.proto';" + BUILDING;
        Map<String, String> both = Map.of("one.proto", HEAD + LADDER, "other.proto", HEAD + LOOK_ALIKE);

        assertThat(Protoc.compile(folder, root, both).errors()).contains("\"Ladder\" is already defined");
        assertThatThrownBy(() -> parse(root, both)).hasMessageEndingWith("it has two definitions of Ladder");
        assertThatThrownBy(() -> parse(root, Map.of("one.proto", HEAD + LADDER)))
                .hasMessageEndingWith("the import 'other.proto' has no reference, and may define another Ladder");
        assertThat(outcome(root + LADDER, Values.protobuf(PROTO, CASE))).isEqualTo("a 6");
        assertThatThrownBy(() -> parse(root, Map.of("one.proto", HEAD + "import 'one.proto';")))
                .hasMessageEndingWith("'one.proto' imports itself");
    }

    @Test
    void aWellKnownFileMayBeAReferenceWhichThenCounts() throws Exception {
        String root = HEAD + "import 'google/protobuf/timestamp.proto'; import 'google/protobuf/wrappers.proto';"
                + BUILDING.replace("int32 rooms", "google.protobuf.Timestamp at = 9; google.protobuf.Int32Value rooms")
                + LADDER;
        Map<String, String> references = Map.of(
                "google/protobuf/timestamp.proto",
                        HEAD + "package google.protobuf; message Timestamp { int64 seconds = 1; }",
                "google/protobuf/wrappers.proto",
                        HEAD + "package google.protobuf; message Int32Value { sint32 value = 1; }");
        String value = CASE.replace("rooms: 3", "rooms { value: 4 } at { seconds: 1 }");

        assertThat(solved(root, references, value)).isEqualTo("a 14");
    }

    @Test
    void editionsAreReadWithTheirDelimitedMessagesAndUnknownOnesAreRefused() throws Exception {
        String features = "option features.message_encoding = DELIMITED;";
        String root = "edition = '2023'; import 'google/type/date.proto';" + features
                + BUILDING.replace("string id", "google.type.Date day = 9; string id") + LADDER;
        Map<String, String> date =
                Map.of("google/type/date.proto", HEAD + "package google.type; message Date { int32 day = 3; }");

        assertThat(solved(root, date, CASE + " day { day: 1 }")).isEqualTo("a 6");
        assertThat(solved(root, date, CASE.replace("health_gain: 4", ""))).contains("healthGain is missing or null");
        assertThatThrownBy(() -> parse(root.replace("2023", "UNSTABLE"), date))
                .hasMessageEndingWith("its edition 'UNSTABLE' is not known");
        assertThatThrownBy(() -> parse(root.replace("DELIMITED", "OTHER"), date))
                .hasMessageContaining("OTHER");
        assertThatThrownBy(() -> parse(Base64.getEncoder().encodeToString(bytes(14 << 3, 77)), date))
                .hasMessageEndingWith("its edition is not known");
    }
}
