package notescaping.forms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import notescaping.registry.decode.DirectSolver;
import notescaping.registry.decode.WriterSchema;
import notescaping.solver.Answer;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.Solver;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.testing.Project;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Change events as a changelog's job reads them. The files in resources/debezium hold records that Debezium 3.5.0 sent
 * for tables in PostgreSQL 15, through Kafka Connect's JSON converter and Apicurio's Avro converter.
 */
class ChangeEventsTest {
    private static final ReadOptions CHANGELOG = new ReadOptions(100, CasePointer.NONE, true);

    static Stream<Arguments> captured() {
        return Stream.of("json", "json-with-schemas", "avro")
                .flatMap(converter -> Project.read("job/cli/src/test/resources/debezium/" + converter + ".jsonl")
                        .lines()
                        .map(Project::tree)
                        .map(record -> Arguments.of(converter, record.get("row").asText(), record)));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("captured")
    void aCapturedRecordHasItsAnswerOrNamesTheCure(String converter, String row, JsonNode record) throws IOException {
        String[] expected = record.get("expect").asText().split(" ", 2);
        DocumentSolver solver = new DocumentSolver(CHANGELOG);
        Outcome outcome;
        if (converter.equals("avro")) {
            WriterSchema schema =
                    WriterSchema.parse(1, "AVRO", record.get("schema").toString(), Map.of());
            byte[] value = Base64.getDecoder().decode(record.get("base64").asText());
            outcome = schema.read(value, CasePointer.NONE, solver::solve).outcome();
            assertThat(new DirectSolver(100).solve(schema, value)).isIn(outcome, null);
        } else {
            byte[] value = record.get("value").toString().getBytes(UTF_8);
            outcome = solver.solve(value);
            Invariants.check(value);
        }

        if (outcome instanceof Outcome.Rejected rejected) {
            assertThat(rejected.code() + " " + rejected.message())
                    .startsWith(expected[0])
                    .contains(expected[1]);
        } else {
            assertThat(describe(outcome)).isEqualTo(record.get("expect").asText());
        }
    }

    /** The first record of each file is of the usual table, with int[] and jsonb. */
    @ParameterizedTest
    @ValueSource(strings = {"json", "json-with-schemas", "avro"})
    void theUsualRowTakesTheFastWayAndNoDamageToItIsMisread(String converter) {
        JsonNode record = Project.tree(Project.read("job/cli/src/test/resources/debezium/" + converter + ".jsonl")
                .lines()
                .findFirst()
                .orElseThrow());
        byte[] good = record.has("base64")
                ? Base64.getDecoder().decode(record.get("base64").asText())
                : record.get("value").toString().getBytes(UTF_8);
        Predicate<byte[]> isTaken =
                record.has("base64") ? checkedDirectly(record.get("schema")) : Invariants::checkFastJson;
        Random random = new Random(1627);
        int taken = 0;
        for (int round = 0; round < 5000; round++) {
            byte[] damaged = good.clone();
            damaged[random.nextInt(5, good.length)] =
                    random.nextBoolean() ? (byte) random.nextInt(256) : good[random.nextInt(good.length)];
            taken += isTaken.test(damaged) ? 1 : 0;
        }

        assertThat(isTaken).accepts(good);
        assertThat(taken).isBetween(500, 4500);
    }

    private static Predicate<byte[]> checkedDirectly(JsonNode avro) {
        WriterSchema schema = WriterSchema.parse(1, "AVRO", avro.toString(), Map.of());
        DirectSolver direct = new DirectSolver(100);
        DocumentSolver solver = new DocumentSolver(CHANGELOG);
        return value -> {
            Outcome outcome = direct.solve(schema, value);
            assertThat(outcome)
                    .isIn(
                            null,
                            schema.read(value, CasePointer.NONE, solver::solve).outcome());
            return outcome != null;
        };
    }

    private static String describe(Outcome outcome) {
        if (outcome instanceof Outcome.Rejected rejected) {
            return rejected.code().name();
        }
        List<Answer> answers = ((Outcome.Solved) outcome).answers();
        return answers.isEmpty()
                ? "DELETE"
                : answers.stream()
                        .map(answer -> answer.id() + " " + answer.solution().answer())
                        .collect(joining(", "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', quoteCharacter = '!', textBlock = """
            DELETE    ^        ^ {'op':'d','before':CASE,'after':null}
            DELETE    ^        ^ {'before':CASE,'after':null}
            DELETE    ^        ^ {'schema':null,'payload':null}
            DELETE    ^        ^ {'schema':{},'payload':{'op':'d','before':CASE,'after':null}}
            DELETE    ^        ^ {'specversion':'1.0','data':{'before':CASE,'after':null}}
            DELETE    ^        ^ {FIELDS,'__deleted':'true'}
            DELETE    ^        ^ {'__deleted':true,'floors':[[1,{}]]}
            DELETE    ^        ^ {FIELDS,'__op':'d'}
            DELETE    ^        ^ {'op_type':'D','before':CASE}
            DELETE    ^        ^ {'database':'a','type':'DELETE','data':[CASE]}
            DELETE    ^        ^ {'operationType':'delete'}
            DELETE    ^        ^ {'topic':'a','partition':0,'offset':0,'value':null}
            DELETE    ^ /after ^ {'op':'d','before':CASE,'after':null}
            DELETE    ^ /after/building ^ {'op':'d','before':CASE,'after':null}
            DELETE    ^ /after ^ {'before':CASE,'after':null}
            DELETE    ^ /payload/after ^ {'schema':null,'payload':null}
            DELETE    ^ /row   ^ {'row':CASE,'__deleted':'true'}
            NOT_A_ROW ^        ^ {'op':'m','source':{},'message':{}}
            NOT_A_ROW ^        ^ {'database':'a','type':'TRUNCATE'}
            NOT_A_ROW ^ /after/building ^ {'op':'t','source':{}}
            EMPTY     ^        ^ {'op':'u','before':CASE,'after':null}
            EMPTY     ^        ^ {'op':'x','before':CASE,'after':CASE}
            EMPTY     ^        ^ {'operationType':'update'}
            EMPTY     ^        ^ {'specversion':'1.0'}
            EMPTY     ^        ^ []
            EMPTY     ^ /after/building ^ {'op':'u','after':{'building':null}}
            EMPTY     ^        ^ [{'__deleted':true},CASE]
            EMPTY     ^        ^ {'__deleted':true}|CASE
            EMPTY     ^        ^ CASE|{'__deleted':true}
            EMPTY     ^        ^ {'__deleted':true}]
            EMPTY     ^        ^ {'records':[{'value':{'__deleted':true}},{'value':CASE}]}
            EMPTY     ^ /row   ^ {'row':1,'__deleted':true}|{'row':CASE}
            EMPTY     ^ /row   ^ [{'row':1,'__deleted':true},{'row':CASE}]
            """)
    void onlyARecordThatIsOneDeleteHasNoAnswers(String expected, String pointer, String form) {
        byte[] document = DocumentShorthand.expand(form).getBytes(UTF_8);
        CasePointer at = new CasePointer(pointer == null ? "" : pointer);

        assertThat(describe(new DocumentSolver(new ReadOptions(100, at, true)).solve(document)))
                .isEqualTo(expected);
        assertThat(describe(new DocumentSolver(new ReadOptions(100, at)).solve(document)))
                .isIn("EMPTY", "MISSING_FIELD");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', quoteCharacter = '!', textBlock = """
            {'floors':5,'rooms':3,'floorCosts':' {5, 17,8,1,4}','ladders':'{{1,3,3,3,4},{3,2,5,1,6}}'}
            {'floors':5,'rooms':3,'floorCosts':'{\\'5\\',17,8,1,4}','ladders':'{\\'(1,3,3,3,4)\\',\\'(3,2,5,1,6)\\'}'}
            {'floors':{'value':'AfQ=','scale':2},'rooms':{ 'scale' : 0 , 'value' : 'Aw==' },'floorCosts':[5,17,8,1,4],'ladders':[[1,3,3,3,4],[3,2,5,1,6]]}
            """)
    void otherSpellingsOfArraysAndDecimalsAreRead(String form) throws IOException {
        DocumentShorthand.assertAnswers(form, List.of("16"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', quoteCharacter = '!', textBlock = """
            SYNTAX       ^ '3.5', which has a fraction ^ {'floors':{'scale':1,'value':'Iw=='}}
            SYNTAX       ^ floors is '{'               ^ {'floors':{'scale':1,'value':''}}
            SYNTAX       ^ floors is '{'               ^ {'floors':{'scale':0,'value':'Aw==','unit':'k'}}
            SYNTAX       ^ not valid JSON              ^ {'floorCosts':'{5,NULL}'}
            SYNTAX       ^ store the ladders as jsonb  ^ {'ladders':[1,3,3,3,4]}
            OUT_OF_RANGE ^ rooms is 0                  ^ {'floors':2,'rooms':{'scale':0,'value':'AA=='},'floorCosts':[1,1],'ladders':[[1,1,2,1,1]]}
            """)
    void aNumberThatIsNotWholeIsNeverRounded(ErrorCode code, String reason, String form) throws IOException {
        DocumentShorthand.assertRefused(form, code, reason);
    }

    /** "1234" is base64 too, and here the schema says that it is: the number is -2,658,824. */
    @ParameterizedTest
    @CsvSource({"'', 1234, rooms is -2658824", "/payload, 1234, rooms is -2658824", "'', AA==, rooms is 0"})
    void theSchemaSaysWhichStringsAreDecimalsAndAFaultKeepsItsPlace(String pointer, String rooms, String reason) {
        String decimal = "'type':'bytes','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'0'}";
        String record = DocumentShorthand.expand("{'schema':{'fields':[{'field':'floors'," + decimal
                + "},{'field':'rooms'," + decimal + "}]},'payload':{'floors':'Ag==','rooms':'" + rooms
                + "','floorCosts':['1',1],'ladders':[[1,1,2,1,1]]}}");

        Outcome.Rejected rejected = (Outcome.Rejected) new Solver(100, pointer).solve(record.getBytes(UTF_8));

        assertThat(rejected.message()).contains(reason);
        assertThat(rejected.spot().column()).isEqualTo(record.indexOf('"' + rooms) + 1);
    }
}
