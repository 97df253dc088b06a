package notescaping.cli.files;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import notescaping.cli.command.Action;
import notescaping.cli.command.OwnBroker;
import notescaping.cli.command.ReportOptions;
import notescaping.client.Replies;
import notescaping.client.Shipment;
import notescaping.kafka.KafkaAdmin;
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
import notescaping.terminal.RegistryInputs;
import notescaping.terminal.Report;
import notescaping.terminal.Terminal;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.kafka.clients.producer.ProducerConfig;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code escape run}: starts Kafka and Flink in-process, sends files through the job, and prints the outcomes. */
@Command(
        name = "run",
        modelTransformer = OwnBroker.class,
        description = "Start Kafka and Flink in-process, send files of cases through, and print the outcomes.",
        footer = "  escape run cases.txt")
public final class RunCommand implements Action {
    private static final Duration QUIET = Duration.ofMillis(500);
    private static final int BYTES_A_MILLISECOND_OF_PACE = 100_000;
    private static final int BATCHES_A_CHECKPOINT = 20;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = Inputs.HELP)
    private List<String> files = new ArrayList<>();

    @Mixin
    private ReportOptions output;

    @Mixin
    private JobOptions job;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws Exception {
        int port = Ports.free();
        JobSettings settings = job.settings(kafka.settingsForOwnBroker(Ports.HOST + ":" + port));
        if (settings.bounded()
                || settings.startFrom() == JobSettings.StartFrom.LATEST
                || settings.startFrom() == JobSettings.StartFrom.INSTANT) {
            throw new SetupException("run answers exactly the files it is given; leave out --bounded and --start-from");
        }
        RegistryInputs registry =
                new RegistryInputs(settings.kafka()::properties, settings.maxSize(), settings.caseAt());
        Report report = output.report(terminal, files, registry);
        List<CaseFile> cases = Inputs.open(files, settings.caseAt(), terminal);
        // Fail now if the registry is down. The job would wait for it, with no log to show why.
        cases.forEach(registry::decoded);
        Duration pace = paceFor(cases);
        JobSettings paced = settings.with(
                settings.kafka().withDefault(ProducerConfig.LINGER_MS_CONFIG, pace.toMillis() / BATCHES_A_CHECKPOINT));
        return CtrlC.guard(() -> {
            terminal.status("Starting Kafka and Flink");
            try (DataFolder folder = DataFolder.temporary();
                    Pipeline pipeline = new Pipeline(folder, port, paced, flinkConfig(folder, pace))) {
                LocalJob running = pipeline.startJob(1);
                try (KafkaAdmin cluster = new KafkaAdmin(paced.kafka());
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

    /**
     * The checkpoint interval: short for small inputs, as someone is waiting, and up to a second for large ones, where
     * ten checkpoints a second would cost a sixth of the time.
     */
    private static Duration paceFor(List<CaseFile> cases) {
        long bytes = cases.stream().mapToLong(CaseFile::length).sum();
        return Duration.ofMillis(Math.max(100, Math.min(1000, bytes / BYTES_A_MILLISECOND_OF_PACE)));
    }

    private static Configuration flinkConfig(DataFolder folder, Duration pace) {
        Configuration config = LocalFlink.config(folder.scratch(), 0);
        config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file://" + folder.checkpoints());
        config.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, pace);
        // A failure should show at once.
        config.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
        return config;
    }
}
