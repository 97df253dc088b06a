package notescaping.solver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ResultTest {

    @Test
    void anEscapeIsWrittenWithItsRouteOrWithout() {
        Result result = new Result("tower-7", 1, 1, Samples.SOLUTION, new Origin("escape-cases", 0, 41));
        String expected =
                Samples.json("{'id':'tower-7','index':1,'count':1,'status':'ESCAPED','answer':'16','healthLost':16,"
                        + "'route':[1,3],'source':{'topic':'escape-cases','partition':0,'offset':41}}");

        assertThat(result.toJson()).asString(UTF_8).isEqualTo(expected);
        assertThat(result.toJsonWithoutRoute())
                .asString(UTF_8)
                .isEqualTo(expected.replace("route\":[1,3]", "routeOmitted\":true"));
    }

    @Test
    void anIdStaysTextOnOneLine() {
        Result result = new Result("a\"\n\u00e9\ud800", 2, 3, new Solution.NoEscape(4), null);

        assertThat(result.toJson())
                .asString(UTF_8)
                .isEqualTo(
                        Samples.json(
                                "{'id':'a\\'\\n\u00e9\\uD800','index':2,'count':3,'status':'NO_ESCAPE','answer':'NO ESCAPE','highestFloor':4}"));
    }
}
