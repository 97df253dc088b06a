package notescaping.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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

    @Parameters(
            paramLabel = "SECTION",
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all; solver only with --peer.")
    private List<Section> sections = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    enum Section {
        RIVALS,
        VARIANTS,
        SOLVER,
        GROWTH,
        FORMATS,
        COLD,
        COMMANDS,
        AUDIT,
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
        List<Section> chosen = sections.isEmpty()
                ? Stream.of(Section.values())
                        .filter(section -> peer != null || section != Section.SOLVER)
                        .toList()
                : sections;
        if (peer == null && chosen.contains(Section.SOLVER)) {
            System.err.println("The section solver needs --peer");
            return 2;
        }
        System.out.printf(
                "%s, %d cores, Java %s%n",
                System.getProperty("os.arch"), Runtime.getRuntime().availableProcessors(), Runtime.version());
        for (Section section : chosen) {
            try (DataFolder folder = DataFolder.temporary()) {
                switch (section) {
                    case RIVALS -> RivalsSection.run(folder);
                    case VARIANTS -> RivalsSection.compareVariants(folder);
                    case SOLVER -> SolverSection.compare(folder.scratch(), requireNonNull(peer));
                    case GROWTH -> SolverSection.growth();
                    case FORMATS -> SolverSection.formats();
                    case COLD -> ColdSection.run(folder.scratch());
                    case COMMANDS -> CommandsSection.run(folder);
                    case AUDIT -> CommandsSection.auditALongTopic(folder);
                    case LATENCY -> LatencySection.run(folder);
                    case STEADY -> SteadySection.run(folder);
                }
            }
        }
        return 0;
    }
}
