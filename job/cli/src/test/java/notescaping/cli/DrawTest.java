package notescaping.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import notescaping.generate.Shape;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.w3c.dom.NodeList;

class DrawTest {

    private static List<String> texts(CommandResult drawn) throws Exception {
        drawn.lines(0);
        NodeList texts = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(drawn.bytes()))
                .getElementsByTagName("text");
        return IntStream.range(0, texts.getLength())
                .mapToObj(i -> texts.item(i).getTextContent())
                .toList();
    }

    @Test
    void theReadmesPictureIsTheFirstSampleCase() throws Exception {
        CommandResult drawn = CommandResult.command("draw", Project.SAMPLE.toString());

        assertThat(drawn.out()).isEqualTo(Project.read("docs/route.svg"));
        assertThat(texts(drawn))
                .contains("start", "goal", "17", "#1 +4", "#2 +5", "#3 +6", "Escaped: health lost 16")
                .containsSequence("0", "10", "6", "14", "8", "16");
    }

    @Test
    void withNoEscapeTheFloorsWithinReachAreShaded() throws Exception {
        CommandResult drawn = CommandResult.command("draw", Project.SAMPLE.toString(), "--case", "2");

        assertThat(texts(drawn)).contains("No escape: floor 5 is the highest that can be reached");
        assertThat(drawn.out().lines())
                .as("floors 1, 3 and 5, and the legend")
                .filteredOn(line -> line.contains("class=\"reached\""))
                .hasSize(4);
    }

    @Test
    void anIdStaysText() throws Exception {
        String input = Project.read("schemas/examples/case.json").replace("tower-7", "<script>&%s\\u0000\\uffff]]>");

        assertThat(texts(CommandResult.withInput(input, "draw", "-"))).contains("<script>&%s\\u0000\\uffff]]>");
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void aFullSizeBuildingGivesASmallPictureWithItsAnswer(Shape shape) throws Exception {
        String input = CommandResult.command("generate", "--size", "100000", "--shape", shape.name())
                .out();
        String answer = CommandResult.withInput(input, "solve").lines(0).get(0);

        CommandResult drawn = CommandResult.withInput(input, "draw", "-");

        assertThat(drawn.bytes()).hasSizeLessThan(200_000);
        assertThat(texts(drawn)).contains(shape == Shape.OUT_OF_REACH ? "within reach" : answer);
    }

    @Test
    void thePictureGoesToTheFileNamed(@TempDir Path folder) {
        CommandResult drawn = CommandResult.command("draw", Project.SAMPLE.toString(), "-o", folder + "/route.svg");
        CommandResult nowhere =
                CommandResult.command("draw", Project.SAMPLE.toString(), "-o", folder + "/missing/route.svg");

        assertThat(drawn.lines(0)).isEmpty();
        assertThat(folder.resolve("route.svg")).content(UTF_8).isEqualTo(Project.read("docs/route.svg"));
        assertThat(nowhere.lines(2)).isEmpty();
        assertThat(nowhere.err()).contains("missing/route.svg: no such file or folder");
    }
}
