package notescaping.forms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import notescaping.solver.document.CaseIds;
import notescaping.solver.envelope.CasePointer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaseIdsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '^', quoteCharacter = '!', textBlock = """
            a     ^      ^ {'floors':'x','id':'a'}
            7     ^      ^ {'id':7}
            a     ^      ^ {'id':'a','floors':[1,
            a     ^      ^ {'id':'a','floors':1,'floors':2}
            a b   ^      ^ [{'id':'a',FIELDS},{FIELDS},{'id':'b'},{'id':'a'}]
            a     ^      ^ {'id':'a',FIELDS}|{'id':'b',]
            new   ^      ^ {'before':{'id':'old'},'after':{'id':'new','floors':0},'op':'u'}
            a     ^      ^ {'schema':{},'payload':'{\\'id\\':\\'a\\',\\'floors\\':0}'}
            a     ^      ^ {'cases':[{'id':'a','rooms':0}]}
            a     ^      ^ ```json|{'id':'a','floors':0}|```
            inner ^ /row ^ {'id':'outer','row':{'id':'inner','floors':0}}
            !!    ^ /row ^ {'id':'outer','row':null}
            !!    ^      ^ {'specversion':'1.0','id':'event','data':{'floors':0}}
            !!    ^      ^ {'specversion':'1.0','id':'event'}
            !!    ^      ^ {'id':[1],'floors':0}
            !!    ^      ^ 2 2 1
            """)
    void aRejectedDocumentGivesTheIdsOfItsCasesAndNoOthers(String ids, String pointer, String form) {
        byte[] document = DocumentShorthand.expand(form).getBytes(UTF_8);

        assertThat(String.join(" ", CaseIds.in(document, new CasePointer(pointer == null ? "" : pointer))))
                .isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource({"3, 100", "1000, 4"})
    void theirNumberAndLengthAreBounded(int length, int expected) {
        String document = IntStream.range(0, 500)
                .mapToObj(("{\"id\":\"%0" + length + "d\"}")::formatted)
                .collect(joining("\n"));

        assertThat(CaseIds.in(document.getBytes(UTF_8), CasePointer.NONE)).hasSize(expected);
    }
}
