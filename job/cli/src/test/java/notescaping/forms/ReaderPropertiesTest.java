package notescaping.forms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import notescaping.solver.Building;
import notescaping.solver.Samples;
import notescaping.solver.Solver;
import notescaping.solver.envelope.CasePointer;
import org.junit.jupiter.api.Test;

class ReaderPropertiesTest {
    private static final byte[] MARKS = "0123456789/*`u \n\r,.-e#[]{}\":\\\0\302\240\377".getBytes(ISO_8859_1);

    private final Random random = new Random(1627);

    @Test
    void textAndJsonOfOneBuildingAgree() {
        Solver solver = new Solver();
        for (int round = 0; round < 2000; round++) {
            Building building = Samples.random(random, 9, 100_000, 12, round % 2 == 0 ? 20 : 1_000_000);
            String json = Samples.asJson(building);

            for (String document : List.of(Samples.asText(building), json, json.toUpperCase(Locale.ROOT))) {
                byte[] bytes = document.getBytes(UTF_8);
                assertThat(solver.read(bytes)).map(Samples::asText).containsExactly(Samples.asText(building));
                assertThat(Samples.solutions(solver.solve(bytes))).containsExactly(solver.solve(building));
            }
        }
    }

    @Test
    void aMutatedDocumentGivesCasesOrACodedRejection() {
        String withId = "{\"id\":\"a\"," + Samples.JSON.substring(1);
        List<String> seeds = new ArrayList<>(List.of(
                Samples.asJson(Samples.random(random, 5, 2000, 40, 2000)),
                Samples.TEXT,
                "Input\n2\n" + Samples.TEXT.repeat(2),
                withId,
                "[" + withId + ",\n" + withId + "]",
                withId + "\n" + withId,
                "{\"cases\":[" + withId + ",\n" + withId + "]}",
                Samples.json("{'id':{'S':'a'},'floors':{'N':'2'},'rooms':2,'floorCosts':'[1, 1]',"
                        + "'ladders':{'L':['[1,1,2,2,1]',{'L':[1,1,2,2,{'N':7}]}]},'__deleted':'false'}"),
                "inputCopy\n1\n" + Samples.TEXT + "outputCopy\n16\nAnswer\n16\n",
                Samples.json("{'records':[{'value':%s},{'value':%s}]}")
                        .formatted(withId, Samples.quoted(Samples.TEXT))));
        seeds.addAll(Samples.forms());
        FastReaderTest.usual().map(DocumentShorthand::expand).forEach(seeds::add);
        for (int round = 0; round < 60_000; round++) {
            byte[] document = mutate(seeds.get(round % seeds.size()));

            assertThatCode(() -> Invariants.check(document))
                    .as(() -> HexFormat.of().formatHex(document))
                    .doesNotThrowAnyException();
        }
    }

    @Test
    void aMutatedWrapperReadByAPointerGivesCasesOrACodedRejection() {
        String wrapper = Samples.json("{'a':[{'b':%s},%s],'c':1}")
                .formatted(Samples.JSON, Samples.quoted("{\"b\":" + Samples.quoted(Samples.TEXT) + "}"));
        List<String> seeds = List.of(wrapper + "\n" + wrapper, "[" + wrapper + ",\n" + Samples.JSON + "]");
        List<String> pointers = List.of("/a/b", "/a/1/b", "/0/a/b");
        for (int round = 0; round < 3000; round++) {
            byte[] document = mutate(seeds.get(round % seeds.size()));
            CasePointer pointer = new CasePointer(pointers.get(round % pointers.size()));

            assertThatCode(() -> Invariants.check(document, pointer))
                    .as(() -> pointer + " " + HexFormat.of().formatHex(document))
                    .doesNotThrowAnyException();
        }
    }

    private byte[] mutate(String seed) {
        StringBuilder text = new StringBuilder(seed);
        for (int edits = random.nextInt(1, 4); edits > 0 && !text.isEmpty(); edits--) {
            int at = random.nextInt(text.length());
            char mark =
                    (char) (random.nextInt(8) == 0 ? random.nextInt(256) : MARKS[random.nextInt(MARKS.length)] & 0xFF);
            switch (random.nextInt(4)) {
                case 0 -> text.setCharAt(at, mark);
                case 1 -> text.insert(at, mark);
                case 2 -> text.deleteCharAt(at);
                default -> text.delete(at, at + random.nextInt(30));
            }
        }
        return text.toString().getBytes(ISO_8859_1);
    }
}
