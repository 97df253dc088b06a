package notescaping.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import notescaping.client.Replies;
import notescaping.client.Shipment;
import notescaping.kafka.Cluster;
import notescaping.kafka.SetupException;
import notescaping.local.DataFolder;
import notescaping.local.LocalFlink;
import notescaping.local.LocalJob;
import notescaping.local.Pipeline;
import notescaping.local.Ports;
import notescaping.options.JobOptions;
import notescaping.options.JobSettings;
import notescaping.options.KafkaOptions;
import notescaping.solver.file.CaseFile;
import notescaping.terminal.CtrlC;
import notescaping.terminal.Inputs;
import notescaping.terminal.Report;
import notescaping.terminal.Terminal;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The whole pipeline, once. */
@Command(
        name = "run",
        modelTransformer = OwnBroker.class,
        description = "Start Kafka and Flink in-process, send files of cases through, and print the outcomes.")
final class RunCommand extends Action {
    private static final Duration QUIET = Duration.ofMillis(500);

    @Parameters(paramLabel = "FILE", arity = "1..*", description = Inputs.HELP)
    private List<String> files = new ArrayList<>();

    @Mixin
    private ReportOptions output;

    @Mixin
    private JobOptions job;

    @Mixin
    private KafkaOptions kafka;

    @Override
    int run(Terminal terminal) throws Exception {
        int port = Ports.free();
        JobSettings settings = job.settings(kafka.settingsForOwnBroker(Ports.HOST + ":" + port));
        if (settings.bounded() || settings.startFrom() == JobSettings.StartFrom.LATEST) {
            throw new SetupException("run answers exactly the files it is given; leave out --bounded and --start-from");
        }
        Report report = output.report(terminal, files);
        List<CaseFile> cases = Inputs.open(files, terminal);
        return CtrlC.guard(() -> {
            terminal.status("Starting Kafka and Flink");
            try (DataFolder folder = DataFolder.temporary();
                    Pipeline pipeline = new Pipeline(folder, port, settings, flinkConfig(folder))) {
                LocalJob running = pipeline.startJob(1);
                try (Cluster cluster = new Cluster(settings.kafka());
                        Replies replies = new Replies(cluster, terminal.observer())) {
                    replies.receive(Shipment.send(cluster, cases, terminal.observer()), report::reply, waited -> {
                        terminal.flush();
                        if (waited.compareTo(QUIET) > 0) {
                            running.throwIfFailed();
                        }
                    });
                }
                terminal.flush();
                return report.exitCode();
            } finally {
                terminal.endProgress();
            }
        });
    }

    private static Configuration flinkConfig(DataFolder folder) {
        Configuration config = LocalFlink.config(folder.scratch(), 0);
        config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file://" + folder.checkpoints());
        // Someone is waiting: results should show soon, and a failure at once.
        config.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(100));
        config.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
        return config;
    }
}
