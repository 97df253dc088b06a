package notescaping.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import notescaping.solver.Samples;
import notescaping.testing.CommandResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "=1+1",
                "+a",
                "-a",
                "@a",
                " =a",
                "'a",
                "\uFF1Da",
                "007",
                "1e5",
                "1234567890123456",
                "1/2",
                "2026-01-31",
                "9:30 pm",
                "MAR1",
                "5%",
                "$5",
                "TRUE"
            })
    void whatASpreadsheetWouldRunOrChangeIsBehindAnApostrophe(String text) {
        assertThat(Csv.text(text)).isEqualTo("\"'" + text + '"');
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "order-42",
                "42",
                "a,b;=c",
                "6f1c2c1e-0000-4000-8000-000000000001",
                "case.txt#1",
                "escape-cases-1@659"
            })
    void otherTextIsOnlyQuoted(String text) {
        assertThat(Csv.text(text)).isEqualTo('"' + text + '"');
    }

    @Test
    void aCellStaysOneCellOnOneLineAtAnyLength() {
        assertThat(Csv.text("a\"\n=b")).isEqualTo("\"a\"\"\\u000a=b\"");
        assertThat(Csv.text("1 ".repeat(40_000))).startsWith("\"'1 1");
    }

    @Test
    void solvePrintsAHeaderAndIds() {
        String cases = "{\"id\":\"=a\"," + Samples.JSON.substring(1) + "\n{\"floors\":1}\n";

        assertThat(CommandResult.withInput(cases, "solve", "--format", "csv").lines(1))
                .satisfiesExactly(
                        header -> assertThat(header).isEqualTo("id,answer,index,count,error"),
                        answered -> assertThat(answered).isEqualTo("\"'=a\",16,1,1,"),
                        rejected -> assertThat(rejected).matches("\".*#2\",REJECTED,,,\"MISSING_FIELD: .*\""));
    }
}
