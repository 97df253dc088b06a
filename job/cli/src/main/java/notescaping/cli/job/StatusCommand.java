package notescaping.cli.job;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import notescaping.cli.command.FormatOption;
import notescaping.cli.command.Subcommand;
import notescaping.client.status.Status;
import notescaping.client.status.StatusProbe;
import notescaping.kafka.KafkaAdmin;
import notescaping.options.ArgumentParsing;
import notescaping.options.KafkaOptions;
import notescaping.remote.GroupJobs;
import notescaping.remote.RemoteFlink;
import notescaping.setup.SetupException;
import notescaping.terminal.ExitCode;
import notescaping.terminal.StatusReport;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code escape status}: tells whether the job is alive and keeping up. */
@Command(
        name = "status",
        description = "Tell from Kafka whether the job is alive and keeps up, and if not, what to do.",
        exitCodeList = {"0:All is well.", "1:No job has been heard from for 30 s, or it is stuck.", "2:Could not tell."
        },
        footer = "  escape status --format json -b kafka:9092")
public final class StatusCommand implements Subcommand {
    @Option(
            names = "--stuck-after",
            paramLabel = "DURATION",
            description =
                    "How late a checkpoint may be, and how long a transaction or an unread case may take. Default: ${DEFAULT-VALUE}.")
    private String stuckAfter = "2min";

    @Mixin
    private FlinkOptions cluster;

    @Mixin
    private FormatOption format;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) {
        Duration limit = ArgumentParsing.duration("--stuck-after", stuckAfter);
        boolean json = format.isJson();
        terminal.continueIfOutputClosed();
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings())) {
            Status status = new StatusProbe(admin, limit, Clock.systemUTC()).read();
            StatusReport report = new StatusReport(status, limit, admin.kafka().groupId());
            boolean askedAll = !cluster.isTyped() || askFlink(admin, report);
            if (json) {
                terminal.line(report.json());
            } else {
                report.screen().forEach(terminal::line);
            }
            return askedAll || report.exitCode() != ExitCode.OK ? report.exitCode() : ExitCode.CANNOT_RUN;
        } catch (SetupException e) {
            if (json) {
                terminal.line(StatusReport.unknownAsJson(String.valueOf(e.getMessage())));
            }
            throw e;
        }
    }

    /** What Kafka shows matters most when Flink is down, so that does not end the command. */
    private boolean askFlink(KafkaAdmin admin, StatusReport report) {
        try (RemoteFlink flink = cluster.connect()) {
            Optional<String> job = new GroupJobs(flink, admin.kafka()).describe();
            report.withFlink(job.orElse("no job of the group runs at " + flink.address()), job.isPresent());
            return true;
        } catch (SetupException e) {
            report.withFlink(String.valueOf(e.getMessage()), false);
            return false;
        }
    }
}
