package notescaping.registry.decode;

import static java.util.stream.Collectors.joining;
import static notescaping.registry.decode.Values.json;
import static notescaping.registry.link.SchemaLimits.NAME_CHARACTERS;
import static notescaping.registry.link.SchemaLimits.SYMBOLS;
import static notescaping.registry.link.SchemaLimits.TOKENS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import notescaping.registry.link.ProtoText;
import notescaping.registry.link.SchemaLimits;
import notescaping.solver.ErrorCode;
import notescaping.solver.read.InvalidDocumentException;
import org.junit.jupiter.api.Test;

class SchemaLimitsTest {
    private static String times(int count, String pattern) {
        return IntStream.range(0, count)
                .mapToObj(i -> pattern.replace("#", "" + i).replace("@", "" + (i + 1)))
                .collect(joining());
    }

    private static String protoEnum(String scope, int values) {
        return "package " + scope + "; enum E {" + times(values, "V# = #;") + "}";
    }

    private static String avroEnum(String scope, int values) {
        return json(
                "{'type':'enum','name':'E','namespace':'" + scope + "','symbols':[" + times(values, "'V#',") + "'V']}");
    }

    private static String descriptor(String text) throws IOException {
        return Base64.getEncoder()
                .encodeToString(ProtoText.parse(text, new SchemaLimits()).toByteArray());
    }

    private static void assertTooLarge(String type, String text, Map<String, String> references, String limit) {
        assertThatExceptionOfType(InvalidDocumentException.class)
                .isThrownBy(() -> WriterSchema.parse(7, type, text, references))
                .withMessageEndingWith("the limit of " + limit)
                .extracting(InvalidDocumentException::code)
                .isEqualTo(ErrorCode.TOO_LARGE);
    }

    private static void assertTooLarge(String text, String limit) {
        assertTooLarge(text.matches("(?s)[\\[{].*") ? "AVRO" : "PROTOBUF", text, Map.of(), limit);
    }

    @Test
    void aNameIsLimitedWithItsScope() throws IOException {
        String huge = "p".repeat(110_000);
        FileDescriptorProto file = ProtoText.parse(protoEnum("p", 11_000), new SchemaLimits()).toBuilder()
                .setPackage(huge)
                .build();
        String almost = "p".repeat(NAME_CHARACTERS - 1);

        for (String text : List.of(
                protoEnum(huge, 11_000),
                Base64.getEncoder().encodeToString(file.toByteArray()),
                avroEnum(huge, 11_000),
                protoEnum(almost, 1),
                descriptor(protoEnum(almost, 1)),
                avroEnum(almost, 1),
                "message M { optional uint64 n = 1 [default = " + "9".repeat(110_000) + "]; }")) {
            assertTooLarge(text, "1024 characters");
        }
        for (String text : List.of(
                protoEnum("p.".repeat(40) + "p", 1),
                avroEnum("p.".repeat(40) + "p", 1),
                "message A {".repeat(100_000))) {
            assertTooLarge(text, "32 parts");
        }
    }

    @Test
    void symbolsAreCountedAcrossReferences() throws IOException {
        int half = SYMBOLS / 2;
        String root = "import 'a';" + protoEnum("b", half);

        assertTooLarge(times(SYMBOLS + 1, "message M# {}"), "50000 symbols");
        assertTooLarge("PROTOBUF", root, Map.of("a", protoEnum("a", half)), "50000 symbols");
        assertTooLarge("PROTOBUF", descriptor(root), Map.of("a", descriptor(protoEnum("a", half))), "50000 symbols");
        assertTooLarge("AVRO", avroEnum("b", half), Map.of("a", avroEnum("a", half)), "50000 symbols");
    }

    @Test
    void thePackagesThatEachFileSeesAreCounted() {
        Map<String, String> chain = new HashMap<>();
        for (int i = 0; i < 256; i++) {
            chain.put("f" + i, "package p" + i + ".part".repeat(30) + "; import public 'f" + (i + 1) + "';");
        }

        assertTooLarge("PROTOBUF", "import 'f0';", chain, "50000 symbols");
    }

    @Test
    void whatIsDroppedIsCountedAsTokens() {
        FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder();
        IntStream.range(0, TOKENS).forEach(i -> file.addWeakDependency(0));

        assertTooLarge("option (a) = {" + "b:1 ".repeat(TOKENS) + "};", "500000 tokens");
        assertTooLarge(
                Base64.getEncoder().encodeToString(file.setName("a").build().toByteArray()), "500000 tokens");
        assertTooLarge(json("{'type':'int','a':[" + "{},".repeat(TOKENS) + "1]}"), "500000 tokens");
    }

    @Test
    void schemasNearTheLimitsAreReadAndWeighMoreThanTheirText() {
        String scope = "p".repeat(NAME_CHARACTERS - 20);
        String chain = times(8000, ",{'type':'record','name':'R@','fields':[{'name':'a','type':['null','R#']}]}");

        for (String text : List.of(
                protoEnum(scope, SYMBOLS - 10),
                "package " + scope + ";" + "// a comment\n".repeat(400_000) + times(SYMBOLS - 10, "message M# {}"),
                json("[{'type':'fixed','name':'R0','size':1}" + chain + "]"))) {
            assertThat(Values.schema(text).weight()).isGreaterThan(text.length());
        }
    }
}
