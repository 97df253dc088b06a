package notescaping.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import notescaping.options.MaxSizeOption;
import notescaping.solver.Outcome;
import notescaping.solver.document.DocumentSolver;
import notescaping.solver.file.CaseFile;
import notescaping.solver.file.Piece;
import notescaping.terminal.Inputs;
import notescaping.terminal.Report;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Solves files with no Kafka or Flink, through the same function that the job calls. */
@Command(name = "solve", description = "Print the answers to files of cases, with no Kafka or Flink.")
final class SolveCommand extends Action {
    @Parameters(paramLabel = "FILE", description = Inputs.HELP + " With none, it is read.")
    private List<String> files = new ArrayList<>();

    @Mixin
    private ReportOptions output;

    @Mixin
    private MaxSizeOption maxSize;

    @Override
    int run(Terminal terminal) {
        return solve(terminal, files, maxSize.value(), output.report(terminal));
    }

    static int solve(Terminal terminal, List<String> files, int maxSize, Report report) {
        DocumentSolver solver = new DocumentSolver(maxSize);
        long count = 0;
        for (CaseFile file : Inputs.open(files.isEmpty() ? List.of("-") : files, terminal)) {
            // Cutting is for telling bad cases from good, and for naming them. It takes longer than solving tiny ones.
            if (report.isAnswersOnly() && outcomeOf(file.whole(), solver) instanceof Outcome.Solved all) {
                report.solved(file.whole(), all.answers());
                continue;
            }
            for (Piece piece : file) {
                Outcome outcome = outcomeOf(piece, solver);
                if (outcome instanceof Outcome.Solved solved) {
                    report.solved(piece, solved.answers());
                } else if (outcome instanceof Outcome.Rejected rejected) {
                    report.rejected(piece, rejected);
                }
                terminal.progress("Solved", ++count);
            }
        }
        return report.exitCode();
    }

    static Outcome outcomeOf(Piece piece, DocumentSolver solver) {
        Optional<Outcome.Rejected> tooLarge = piece.tooLarge();
        return tooLarge.isPresent() ? tooLarge.get() : solver.solve(piece.document());
    }
}
