package notescaping.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.it.embedded.SharedCluster;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.local.LocalFlink;
import notescaping.testing.Project;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Other people's code writes the cases and reads the results. */
@Isolated
@Tag("connect")
class ProducersIT {
    private final Topics topics = Topics.created(1, Topics.STOCK_LIMIT);

    @AfterEach
    void closeClients() {
        topics.close();
    }

    private static JsonConverter converter(boolean schemas) {
        JsonConverter converter = new JsonConverter();
        converter.configure(Map.of("schemas.enable", schemas), false);
        return converter;
    }

    @Test
    void kafkaConnectsConverterWritesCasesAndReadsResults() throws Exception {
        SchemaBuilder ladder = SchemaBuilder.struct();
        Map<String, Integer> numbers =
                Map.of("from_floor", 1, "from_room", 2, "to_floor", 2, "to_room", 1, "health_gain", 1);
        numbers.keySet().forEach(name -> ladder.field(name, Schema.INT32_SCHEMA));
        Struct climb = new Struct(ladder.build());
        numbers.forEach(climb::put);
        Schema building = SchemaBuilder.struct()
                .field("id", Schema.OPTIONAL_STRING_SCHEMA)
                .field("floors", Schema.INT32_SCHEMA)
                .field("rooms", Schema.INT64_SCHEMA)
                .field("floor_costs", SchemaBuilder.array(Schema.FLOAT64_SCHEMA).build())
                .field("ladders", SchemaBuilder.array(climb.schema()).build())
                .build();
        Struct row = new Struct(building)
                .put("floors", 2)
                .put("rooms", 2L)
                .put("floor_costs", List.of(4.0, 7.0))
                .put("ladders", List.of(climb));
        String text = "2 2 1\n4 7\n1 2 2 1 1\n";
        for (boolean schemas : List.of(true, false)) {
            try (JsonConverter converter = converter(schemas)) {
                Map<Schema, Object> values =
                        Map.of(building, row, Schema.STRING_SCHEMA, text, Schema.BYTES_SCHEMA, Topics.bytes(text));
                for (Map.Entry<Schema, Object> value : values.entrySet()) {
                    topics.send(new ProducerRecord<>(
                            topics.cases,
                            Topics.bytes("k"),
                            converter.fromConnectData(topics.cases, value.getKey(), value.getValue())));
                }
            }
        }
        TestJob.runBounded(topics);

        try (JsonConverter converter = converter(false)) {
            assertThat(topics.awaitOutputs(6))
                    .hasSize(6)
                    .allSatisfy(output -> assertThat(converter
                                    .toConnectData(output.topic(), output.value())
                                    .value())
                            .asInstanceOf(InstanceOfAssertFactories.MAP)
                            .containsAllEntriesOf(Map.of("id", "k", "healthLost", 10L, "route", List.of(1L))));
        }
    }

    @Test
    void flinkSqlRunsTheRecipesInEachOfItsJsonFormats() throws Exception {
        List<String> formats = List.of("json", "debezium-json", "canal-json", "maxwell-json", "ogg-json");
        for (String format : formats) {
            run(recipe("cases").replace("'json'", "'" + format + "'").replace("tower-7", format))
                    .await();
        }
        TestJob.runBounded(topics);
        assertThat(topics.outcomes()).hasSameSizeAs(formats).allMatch(outcome -> outcome.endsWith(" 16"));

        try (CloseableIterator<Row> rows = run(recipe("results")).collect()) {
            assertThat(Stream.generate(rows::next).limit(formats.size()))
                    .containsExactlyInAnyOrderElementsOf(formats.stream()
                            .map(format -> Row.of(format, 16L, 2))
                            .toList());
        }
    }

    private String recipe(String name) {
        return Project.read("docs/recipes/" + name + ".sql")
                .replace("localhost:9092", SharedCluster.KAFKA.address())
                .replace("'escape-", "'" + topics.group + "-");
    }

    /** Returns the result of the last statement. */
    private static TableResult run(String script) {
        Configuration config = LocalFlink.config(Project.scratch("sql"), 0);
        config.set(CoreOptions.DEFAULT_PARALLELISM, 1);
        TableEnvironment sql = TableEnvironment.create(config);
        return Stream.of(script.strip().split(";"))
                .map(sql::executeSql)
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }
}
