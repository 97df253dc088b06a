package notescaping.cli.job;

import java.time.Clock;
import notescaping.cli.command.Action;
import notescaping.client.audit.Audit;
import notescaping.client.audit.Findings;
import notescaping.client.audit.Verdict;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.Instants;
import notescaping.options.KafkaOptions;
import notescaping.options.PartTimeoutOption;
import notescaping.options.Usage;
import notescaping.terminal.CtrlC;
import notescaping.terminal.ExitCode;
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
public final class AuditCommand implements Action {
    @Option(names = "--repair", description = "Publish again, once, each record that the job passed with no outcome.")
    private boolean repair;

    @Option(
            names = "--since",
            paramLabel = "WHEN",
            description =
                    "Judge only the records since then: a duration such as 2h, or an instant such as 2026-01-31T09:30Z.")
    private @Nullable String since;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "How long to wait for open transactions to end. Default: ${DEFAULT-VALUE}.")
    private String timeout = "1min";

    @Mixin
    private PartTimeoutOption partTimeout;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws Exception {
        long oldest = since == null
                ? 0
                : Instants.orAgo("--since", since, Clock.systemUTC()).toEpochMilli();
        Audit.Scope scope = new Audit.Scope(oldest, partTimeout.value(), Usage.duration("--timeout", timeout));
        terminal.outliveReader();
        try (KafkaAdmin cluster = new KafkaAdmin(kafka.settings())) {
            Findings findings = Audit.of(cluster, scope, terminal.observer());
            findings.forEachFault((origin, verdict) -> terminal.row(verdict, origin));
            terminal.line(findings.summary());
            terminal.flush();
            findings.doubts().forEach(doubt -> terminal.complain("could not tell: " + doubt));
            if (findings.isMendable()) {
                terminal.say(
                        "Nothing is to be repaired yet: restored from its last checkpoint, the job writes the newest of these outcomes"
                                + " again by itself. Start it, from that checkpoint if there is one, and audit once more.");
            } else if (findings.count(Verdict.MISSING) > 0 && repair) {
                long sent = CtrlC.guard(
                        terminal,
                        () -> findings.repair(cluster, problem -> terminal.complain("not repaired: " + problem)));
                terminal.say("Published " + sent + " again. Audit once more when the job has answered.");
            } else if (findings.count(Verdict.MISSING) > 0) {
                terminal.say("'escape audit --repair' publishes the missing records again.");
            }
            return findings.hasFaults()
                    ? ExitCode.FAULT_FOUND
                    : findings.doubts().isEmpty() ? ExitCode.OK : ExitCode.CANNOT_RUN;
        }
    }
}
