package notescaping.cli.topics;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import notescaping.cli.command.Action;
import notescaping.cli.command.ReportOptions;
import notescaping.client.Replies;
import notescaping.client.Shipment;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.SetupException;
import notescaping.options.CaseAtOption;
import notescaping.options.KafkaOptions;
import notescaping.options.Usage;
import notescaping.solver.ErrorCode;
import notescaping.solver.file.CaseFile;
import notescaping.solver.rules.Limits;
import notescaping.terminal.CtrlC;
import notescaping.terminal.Inputs;
import notescaping.terminal.RegistryInputs;
import notescaping.terminal.Report;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code escape publish}: sends files of cases to the cases topic. */
@Command(
        name = "publish",
        description = "Send files of cases to Kafka: one record a case, in parts where the topic needs it.",
        footer = "  escape publish --wait cases.jsonl -b kafka:9092")
public final class PublishCommand implements Action {
    private static final Duration HINT_AFTER = Duration.ofSeconds(15);

    @Parameters(paramLabel = "FILE", arity = "1..*", description = Inputs.HELP)
    private List<String> files = new ArrayList<>();

    @Option(names = "--wait", description = "Wait for these cases' outcomes, and print them.")
    private boolean await;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "With --wait, give up after this long with no new outcome. Default: ${DEFAULT-VALUE}.")
    private String timeout = "5min";

    @Mixin
    private ReportOptions output;

    @Mixin
    private CaseAtOption caseAt;

    @Mixin
    private KafkaOptions kafka;

    private boolean hinted;

    @Override
    public int run(Terminal terminal) throws Exception {
        Duration patience = Usage.duration("--timeout", timeout);
        KafkaSettings settings = kafka.settings();
        Report report = output.report(
                terminal, files, new RegistryInputs(settings::properties, Limits.LARGEST_MAX_SIZE, caseAt.value()));
        List<CaseFile> cases = Inputs.open(files, caseAt.value(), terminal);
        try (KafkaAdmin cluster = new KafkaAdmin(settings);
                Replies replies = await ? new Replies(cluster, terminal.observer()) : null) {
            Shipment shipment = CtrlC.guard(terminal, () -> Shipment.send(cluster, cases, terminal.observer()));
            if (replies != null) {
                replies.receive(shipment, report::reply, waited -> check(waited, patience, terminal));
            } else {
                terminal.outliveReader();
                shipment.unsent().values().forEach(unsent -> reportUnsent(unsent, report, terminal));
                long count = shipment.published();
                terminal.say("Published " + count + (count == 1 ? " case" : " cases") + " to " + settings.casesTopic()
                        + ".");
            }
        }
        return report.exitCode();
    }

    /** A file with no cases is not a failure, as a script may well publish an empty export. */
    private static void reportUnsent(Shipment.Unsent unsent, Report report, Terminal terminal) {
        if (unsent.why().code() == ErrorCode.EMPTY) {
            terminal.say("Nothing was sent of " + unsent.piece().path() + ": "
                    + unsent.why().message());
        } else {
            report.rejected(unsent.piece(), unsent.why());
        }
    }

    private void check(Duration waited, Duration patience, Terminal terminal) {
        terminal.flush();
        if (waited.compareTo(patience) > 0) {
            throw new SetupException("no outcome for " + timeout + "; the cases are published, and 'escape results'"
                    + " will show them once the job has answered. Check that it runs, on the same topics");
        }
        if (!hinted && waited.compareTo(HINT_AFTER) > 0) {
            hinted = true;
            terminal.say("Still waiting. Is the job running, on the same topics?");
        }
    }
}
