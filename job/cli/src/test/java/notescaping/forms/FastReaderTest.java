package notescaping.forms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which documents take the fast way. {@link Invariants} checks that the full reader agrees on each. */
class FastReaderTest {
    private static final String ROW = "'floors':5,'rooms':3,'floor_costs':%s,'ladders':%s";

    private static boolean isTaken(String form) {
        return Invariants.checkFastJson(DocumentShorthand.expand(form).getBytes(UTF_8));
    }

    static Stream<String> usual() {
        return Stream.of(
                "CASE",
                "[ CASE ,|CASE ]|",
                "{'id':'caf\\u00e9 \\'\\\\\\/\\t\u00e9\ud83d\ude00',FIELDS}",
                "{FIELDS,'id':-0.50e+1}",
                "{'id':null,FIELDS,'note':{'a':[1,2.5e3,true,false,null,'\u00e9\\n',{},[]]},'type':'x','data':{}}",
                "{'type':'x',FIELDS,'__deleted':'false','__op':'u'}",
                "{ 'FLOORS' : '5' , 'Rooms' : 3.0 , 'floor-costs' : [ 5.0 , '17' ,8, 1,|4 ] , 'ladders' : [ [ 1,3,3,3,4 ] ] }",
                "{" + ROW.formatted("[5, 17, 8, 1, 4]", "[[1, 3, 3, 3, 4], [3, 1, 5, 2, 5],[3,2,5,1,6]]") + "}",
                "{" + ROW.formatted("'[5, 17, 8, 1, 4]'", "'[[1, 3, 3, 3, 4], [3, 2, 5, 1, 6]]'") + "}",
                "{" + ROW.formatted("'{5,17,8,1,4}'", "'{{1,3,3,3,4},{3,2,5,1,6}}'") + "}",
                "{"
                        + ROW.formatted(
                                "[5,17,8,1,4]",
                                "[{'toRoom':3,'op':1,'from_floor':1,'x':[],'FromRoom':3,'toFloor':5,'healthGain':'4'}]")
                        + "}",
                "{'before':OLD,'after':{'id':1,FIELDS},'source':{'db':'a'},'op':'u'}",
                "{'schema':{'type':'struct'},'payload':{'op':'c','before':null,'after':CASE}}",
                "{'specversion':'1.0','data':{'id':'inner',FIELDS},'id':'outer','type':'t'}",
                "{'id':'outer','specversion':'1.0','data':CASE}",
                "{'database':'a','type':'insert','data':CASE}",
                "{'op_type':'U','before':OLD,'after':CASE}",
                "{'operationType':'insert','fullDocument':CASE}");
    }

    @ParameterizedTest
    @MethodSource("usual")
    void aUsualFormIsTakenAndNoDamageToItIsMisread(String form) {
        String good = new String(DocumentShorthand.expand(form).getBytes(UTF_8), ISO_8859_1);
        for (int at = 0; at < good.length(); at++) {
            for (String mark : "~0~1~d~e~u~.~-~ ~\n~,~:~[~]~{~}~\"~\\~\0~\u00e9".split("~", -1)) {
                for (int cut = 0; cut <= 1; cut++) {
                    Invariants.checkFastJson(
                            (good.substring(0, at) + mark + good.substring(at + cut)).getBytes(ISO_8859_1));
                }
            }
        }

        assertThat(isTaken(form)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'before':OLD,'after':CASE,'source':{},'op':'d'}",
                "{'database':'a','type':'delete','data':CASE}",
                "{FIELDS,'__deleted':'true'}",
                "{'op':'c','after':{FIELDS,'__op':'d'}}",
                "{'op':'c','after':CASE,'after':OLD}",
                "{'op':'c','after':CASE,'floors':5}",
                "{'op':'c','after':CASE,'schema':null,'payload':OLD}",
                "{'op':'c','after':CASE,'records':[{'value':OLD}]}",
                "{'op':'c','after':CASE,'before':{]}",
                "{'op':'c','after':CASE,'id':true}",
                "{'after':CASE,'note':1}",
                "{FIELDS,'floor_costs':[5,17,8,1,4]}",
                "{FIELDS,'note':1,'note':2}",
                "{FIELDS,'_id':'a'}",
                "{'schema':{'fields':[{'field':'n','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'0'}}]},'payload':CASE}"
            })
    void whatTheRulesMayReadOtherwiseIsLeftToTheFullReader(String form) {
        assertThat(isTaken(form)).isFalse();
    }

    @Test
    void endlessNewNamesAndValuesChangeNothing() {
        for (int i = 0; i < 5000; i++) {
            assertThat(isTaken("{'type':" + i + ",'n" + i + "':0,FIELDS}")).isTrue();
        }
    }
}
