package notescaping.cli;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import notescaping.client.Resender;
import notescaping.client.TopicReader;
import notescaping.client.audit.Audit;
import notescaping.client.audit.Findings;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.options.KafkaOptions;
import notescaping.options.PartTimeoutOption;
import notescaping.record.Origin;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Checks the promise across the three topics. */
@Command(name = "audit", description = "Check that every record of the cases topic has exactly one outcome.")
final class AuditCommand extends Action {
    @Option(names = "--repair", description = "Publish again, once, each record that the job passed with no outcome.")
    private boolean repair;

    @Mixin
    private PartTimeoutOption partTimeout;

    @Mixin
    private KafkaOptions kafka;

    @Override
    int run(Terminal terminal) {
        KafkaSettings settings = kafka.settings();
        try (Cluster cluster = new Cluster(settings)) {
            Findings findings = new Audit(settings, cluster, partTimeout.value(), terminal).run();
            findings.faults().forEach((origin, verdict) -> terminal.row(verdict, origin));
            terminal.line(findings.summary());
            terminal.flush();
            List<Origin> missing = findings.missing();
            if (repair && !missing.isEmpty()) {
                repair(settings, cluster, missing, terminal);
            } else if (!missing.isEmpty()) {
                terminal.say("'escape audit --repair' publishes the missing records again.");
            }
            return findings.faults().isEmpty() ? ExitCode.OK : ExitCode.FAULT_FOUND;
        }
    }

    private static void repair(KafkaSettings settings, Cluster cluster, List<Origin> missing, Terminal terminal) {
        Set<Origin> unsent = new HashSet<>(missing);
        try (Resender resender = new Resender(settings, cluster, missing)) {
            unsent.removeIf(resender::wasResent);
            int due = unsent.size();
            TopicReader.readAll(settings, cluster, settings.casesTopic(), record -> {
                Origin origin = TopicReader.originOf(record);
                if (unsent.contains(origin)) {
                    resender.resend(record, origin, OptionalInt.empty())
                            .ifPresentOrElse(
                                    problem -> terminal.complain("not repaired: " + problem),
                                    () -> unsent.remove(origin));
                }
            });
            resender.finish();
            terminal.say("Published " + (due - unsent.size()) + " again. Audit once more when the job has answered.");
        }
    }
}
