package notescaping.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import notescaping.client.Exchange;
import notescaping.kafka.SetupException;
import notescaping.options.KafkaOptions;
import notescaping.options.Usage;
import notescaping.solver.file.CaseFile;
import notescaping.terminal.Inputs;
import notescaping.terminal.Report;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends files to the cases topic. */
@Command(
        name = "publish",
        description = "Send files of cases to Kafka: one record a case, in parts where the topic needs it.")
final class PublishCommand extends Action {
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
    private KafkaOptions kafka;

    private boolean hinted;

    @Override
    int run(Terminal terminal) {
        Duration patience = Usage.duration("--timeout", timeout);
        Report report = output.report(terminal);
        Exchange exchange = new Exchange(kafka.settings(), terminal);
        List<CaseFile> cases = Inputs.open(files, terminal);
        if (await) {
            exchange.publishAndWait(cases, report, waited -> check(waited, patience, terminal));
        } else {
            exchange.publish(cases, report);
        }
        return report.exitCode();
    }

    private void check(Duration waited, Duration patience, Terminal terminal) {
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
