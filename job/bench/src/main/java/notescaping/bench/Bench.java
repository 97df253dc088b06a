package notescaping.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import notescaping.local.DataFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the chosen sections and prints their tables as Markdown. */
@Command(name = "job/bench/run", description = "Measures the solver and the job against their baselines.")
public final class Bench implements Callable<Integer> {
    @Option(
            names = "--peer",
            paramLabel = "COMMAND",
            description = "A solution that reads contest text on standard input.")
    private @Nullable String peer;

    @Parameters(paramLabel = "SECTION", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Section> sections = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    enum Section {
        SOLVER,
        GROWTH,
        COLD,
        THROUGHPUT,
        LATENCY,
        STEADY
    }

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        System.out.printf(
                "%s, %d cores, Java %s%n",
                System.getProperty("os.arch"), Runtime.getRuntime().availableProcessors(), Runtime.version());
        for (Section section : sections.isEmpty() ? List.of(Section.values()) : sections) {
            try (DataFolder folder = DataFolder.temporary()) {
                switch (section) {
                    case SOLVER -> SolverSection.compare(folder.scratch(), peer);
                    case GROWTH -> SolverSection.growth();
                    case COLD -> ColdSection.run(folder.scratch());
                    case THROUGHPUT -> ThroughputSection.run(folder);
                    case LATENCY -> LatencySection.run(folder);
                    case STEADY -> SteadySection.run(folder);
                }
            }
        }
        return 0;
    }
}
