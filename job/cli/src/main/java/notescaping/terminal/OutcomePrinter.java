package notescaping.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.Supplier;
import notescaping.client.Json;
import notescaping.client.OutcomeCollector;
import notescaping.file.CaseFile;
import notescaping.file.CaseSlice;
import notescaping.file.SinglePassSolver;
import notescaping.result.Result;
import notescaping.result.StoredResult;
import notescaping.route.RouteExplanation;
import notescaping.solver.Answer;
import notescaping.solver.Building;
import notescaping.solver.Outcome;
import notescaping.solver.Solution;
import notescaping.solver.Solver;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.rules.Limits;
import org.jspecify.annotations.Nullable;

/** Prints outcomes, one line a case, in the same way for {@code solve}, {@code run} and {@code publish --wait}. */
public final class OutcomePrinter {
    private final Terminal terminal;
    private final boolean json;
    private final boolean csv;
    private final boolean explain;
    private final boolean severalFiles;
    private final InputDecoder decoder;
    private boolean hasHeader;
    private boolean anyRejected;
    private long count;

    public OutcomePrinter(
            Terminal terminal, OutputFormat format, boolean explain, boolean severalFiles, InputDecoder decoder) {
        this.decoder = decoder;
        this.severalFiles = severalFiles;
        this.terminal = terminal;
        this.json = format == OutputFormat.JSON;
        this.csv = format == OutputFormat.CSV;
        this.explain = explain;
    }

    public void outcome(CaseSlice slice, Outcome outcome, int maxSize) {
        if (outcome instanceof Outcome.Solved solved) {
            solved(slice, solved.answers());
        } else if (outcome instanceof Outcome.Rejected rejected) {
            rejected(slice, slice.inFile(rejected, maxSize));
        }
        terminal.progress("Solved", ++count);
    }

    private void solved(CaseSlice slice, List<Answer> answers) {
        for (int i = 0; i < answers.size(); i++) {
            Answer answer = answers.get(i);
            String id = answer.id() != null ? answer.id() : json || csv ? slice.defaultId() : "";
            if (csv) {
                csvLine(id, answer.solution().answer(), (i + 1) + "," + answers.size() + ",");
            } else if (json) {
                terminal.line(jsonLine(id, i + 1, answers.size(), answer.solution()));
            } else {
                terminal.line(answer.solution().answer());
            }
            if (explain) {
                explain(slice, i);
            }
        }
    }

    public void caseOutcome(Supplier<CaseSlice> slice, OutcomeCollector.CaseOutcome caseOutcome) {
        if (caseOutcome instanceof OutcomeCollector.Rejection rejection) {
            rejected(slice.get(), slice.get().inFile(rejection.why(), rejection.maxSize()));
            return;
        }
        List<StoredResult> results = ((OutcomeCollector.Results) caseOutcome).results();
        if (results.isEmpty() && csv) {
            csvLine(slice.get().id(), "DELETED", ",,");
        } else if (results.isEmpty()) {
            terminal.line(
                    json
                            ? Json.object()
                                    .put("id", slice.get().id())
                                    .put("status", "DELETED")
                                    .toString()
                            : "DELETED");
        }
        for (StoredResult result : results) {
            if (csv) {
                csvLine(result.id(), result.answer(), result.index() + "," + result.count() + ",");
            } else {
                terminal.line(json ? result.json() : result.answer());
            }
            if (explain) {
                explain(slice.get(), result.index() - 1);
            }
        }
    }

    public void rejected(CaseSlice slice, Outcome.Rejected rejected) {
        anyRejected = true;
        if (csv) {
            csvLine(slice.id(), "REJECTED", ",," + Csv.text(rejected.code() + ": " + rejected.message()));
        } else {
            terminal.line(
                    json
                            ? Json.object()
                                    .put("id", slice.id())
                                    .put("status", "REJECTED")
                                    .put("code", rejected.code().name())
                                    .put("message", rejected.message())
                                    .toString()
                            : "REJECTED " + rejected.code() + ": " + rejected.message());
        }
        if (severalFiles) {
            terminal.flush();
            terminal.notice(slice.path() + ": REJECTED " + rejected.code() + ": " + rejected.message());
        }
    }

    /** Returns the file's whole output, or null if {@link SinglePassSolver} can't produce it. */
    public @Nullable List<String> inOnePass(CaseFile file, DocumentSolver solver, int threads) {
        if (explain || csv) {
            return null;
        }
        return json
                ? SinglePassSolver.named(file, solver, (id, solution) -> jsonLine(id, 1, 1, solution))
                : SinglePassSolver.answers(file, solver, threads);
    }

    private void csvLine(String id, String answer, String rest) {
        if (!hasHeader) {
            terminal.line("id,answer,index,count,error");
            hasHeader = true;
        }
        terminal.line(Csv.text(id) + "," + Csv.answer(answer) + "," + rest);
    }

    private static String jsonLine(String id, int index, int count, Solution solution) {
        return new String(new Result(id, index, count, solution, null).toJson(), UTF_8);
    }

    public int exitCode() {
        return anyRejected ? ExitCode.FAULT_FOUND : ExitCode.OK;
    }

    /** Solves the case again, as its result may have omitted the route. A building always gets the same route. */
    private void explain(CaseSlice slice, int index) {
        Solver solver = new Solver(Limits.LARGEST_MAX_SIZE, slice.pointer().text());
        Building building = solver.read(decoder.decoded(slice.document())).get(index);
        RouteExplanation.of(building, solver.solve(building)).forEach(terminal::line);
    }
}
