package notescaping.cli.job;

import java.time.Clock;
import notescaping.cli.command.FormatOption;
import notescaping.cli.command.PeriodOptions;
import notescaping.cli.command.Subcommand;
import notescaping.client.Json;
import notescaping.client.audit.Audit;
import notescaping.client.audit.AuditReport;
import notescaping.client.audit.Verdict;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.ArgumentParsing;
import notescaping.options.Instants;
import notescaping.options.KafkaOptions;
import notescaping.options.PartTimeoutOption;
import notescaping.terminal.ExitCode;
import notescaping.terminal.ShutdownGuard;
import notescaping.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code escape audit}: checks that every record of the cases topic has exactly one outcome. */
@Command(
        name = "audit",
        description = "Check that every record of the cases topic has exactly one outcome.",
        footer = "  escape audit --since 2h -b kafka:9092")
public final class AuditCommand implements Subcommand {
    @Option(names = "--repair", description = "Publish again, once, each record that the job passed with no outcome.")
    private boolean repair;

    @Option(
            names = "--since",
            paramLabel = "WHEN",
            description = "Judge only the records since then: " + PeriodOptions.FORMS)
    private @Nullable String since;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "How long to wait for open transactions to end. Default: ${DEFAULT-VALUE}.")
    private String timeout = "1min";

    @Mixin
    private PartTimeoutOption partTimeout;

    @Mixin
    private FormatOption format;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws Exception {
        long oldest = since == null
                ? 0
                : Instants.orAgo("--since", since, Clock.systemUTC()).toEpochMilli();
        Audit.Scope scope =
                new Audit.Scope(oldest, partTimeout.value(), ArgumentParsing.duration("--timeout", timeout));
        boolean json = format.isJson();
        terminal.continueIfOutputClosed();
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings())) {
            AuditReport report = Audit.of(admin, scope, terminal.listener());
            report.forEachFault((position, verdict) -> {
                if (json) {
                    terminal.line(Json.withSource(Json.object().put("verdict", verdict.name()), position)
                            .toString());
                } else {
                    terminal.row(verdict, position);
                }
            });
            terminal.line(json ? report.json() : report.summary());
            terminal.flush();
            report.uncertainties().forEach(why -> terminal.error("could not tell: " + why));
            if (report.isMendable()) {
                terminal.notice(
                        "Not repairing yet: when the job is restored from its last checkpoint, it writes the newest of these outcomes"
                                + " again by itself. Start it, from that checkpoint if there is one, and audit once more.");
            } else if (report.count(Verdict.MISSING) > 0 && repair) {
                long sent = ShutdownGuard.guard(
                        terminal, () -> report.repair(admin, problem -> terminal.error("not repaired: " + problem)));
                terminal.notice("Published " + sent + " again. Audit once more when the job has answered.");
            } else if (report.count(Verdict.MISSING) > 0) {
                terminal.notice("'escape audit --repair' publishes the missing records again.");
            }
            return report.hasFaults()
                    ? ExitCode.FAULT_FOUND
                    : report.uncertainties().isEmpty() ? ExitCode.OK : ExitCode.CANNOT_RUN;
        }
    }
}
