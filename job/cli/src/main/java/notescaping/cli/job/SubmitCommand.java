package notescaping.cli.job;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import notescaping.cli.command.Subcommand;
import notescaping.kafka.KafkaSettings;
import notescaping.options.ArgumentParsing;
import notescaping.options.GivenOptions;
import notescaping.options.JobOptions;
import notescaping.options.JobSettings;
import notescaping.options.KafkaOptions;
import notescaping.remote.FlinkSettings;
import notescaping.remote.GroupJobs;
import notescaping.remote.JobStop;
import notescaping.remote.OptionChanges;
import notescaping.remote.RemoteFlink;
import notescaping.remote.RunningJob;
import notescaping.remote.SessionCluster;
import notescaping.remote.Submission;
import notescaping.setup.SetupException;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import org.apache.flink.configuration.CoreOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code escape submit}: starts the job on a cluster, or upgrades the one that runs there. */
@Command(
        name = "submit",
        description = "Start the job on a Flink cluster, wait until it works, and print its id and its page.",
        footer = {
            "  escape submit --flink flink:8081 -b kafka:9092 -p 4",
            "  escape submit -p 8 --upgrade --savepoint-dir s3://bucket/savepoints"
        })
public final class SubmitCommand implements Subcommand {
    @Mixin
    private FlinkOptions cluster;

    @Mixin
    private SavepointDirOption savepointDir;

    @Option(
            names = {"-p", "--parallelism"},
            paramLabel = "N",
            description = "Default: the cluster's own.")
    private @Nullable Integer parallelism;

    @Option(
            names = "--upgrade",
            description =
                    "Stop the group's job with a savepoint, and start from that. Its options are kept, unless given.")
    private boolean upgrade;

    @Option(names = "--from-savepoint", paramLabel = "PATH", description = "Start from this savepoint or checkpoint.")
    private @Nullable String fromSavepoint;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "Cancel the job if its first checkpoint is this late. Default: ${DEFAULT-VALUE}.")
    private String timeout = "5min";

    @Mixin
    private JobOptions job;

    @Mixin
    private KafkaOptions kafka;

    @Spec
    private CommandSpec spec;

    @Override
    public int run(Terminal terminal) throws Exception {
        checkOptions();
        KafkaSettings connection = kafka.settings();
        terminal.continueIfOutputClosed();
        if (upgrade) {
            return upgrade(connection, terminal);
        }
        JobSettings settings = job.settings(connection);
        Optional<String> savepoint =
                Optional.ofNullable(fromSavepoint).map(path -> FlinkOptions.onCluster("--from-savepoint", path));
        try (RemoteFlink flink = cluster.connect()) {
            SessionCluster.require(flink);
            GroupJobs group = new GroupJobs(flink, connection);
            group.requireNone(false, Clock.systemUTC()); // Before the job's checks, which would warn of a start.
            Submission submission = new Submission(flink, settings, flinkSettings(), jobJar(), savepoint.isPresent());
            group.requireNone(!settings.skipChecks(), Clock.systemUTC());
            return start(submission, savepoint, terminal, Optional.empty());
        }
    }

    private int upgrade(KafkaSettings connection, Terminal terminal) throws Exception {
        try (RemoteFlink flink = cluster.connect()) {
            SessionCluster.require(flink);
            RunningJob old = new RunningJob(flink, new GroupJobs(flink, connection).requireOne(!job.skipsChecks()));
            GivenOptions typed = GivenOptions.typedFor(spec);
            // A kept file must not name another Kafka or group than those in which the job was found.
            GivenOptions found = GivenOptions.of(
                    Map.of("bootstrap-servers", connection.bootstrapServers(), "group-id", connection.groupId()));
            GivenOptions before = old.options(connection, !job.skipsChecks())
                    .only(name -> GivenOptions.isSetting(name) || spec.findOption("--" + name) != null);
            if (typed.values().containsKey("D." + CoreOptions.DEFAULT_PARALLELISM.key())) {
                before = before.only(name -> !name.equals("parallelism"));
            }
            OptionChanges changes = new OptionChanges(before, GivenOptions.to(spec));
            SubmitCommand next = reparsed(
                    typed.only(name -> !changes.isDropped(name)).over(found).over(changes.kept()));
            Submission submission = new Submission(
                    flink, next.job.settings(next.kafka.settings()), next.flinkSettings(), jobJar(), true);
            old.requireReplaceableBy(submission);
            if (!old.showsAllOptions()) {
                terminal.notice("The old job does not show all its options. These are kept: "
                        + String.join(" ", changes.kept().arguments()));
            }
            changes.describe().forEach(change -> terminal.notice("Changes " + change));
            // Print this even without a terminal: if the command is interrupted, Flink still stops the job.
            terminal.notice("Stopping the job " + old.id() + " with a savepoint. Its page will show the path.");
            JobStop stop = JobStop.of(flink, old.id(), savepointDir.value(next.flinkSettings()));
            terminal.notice("Stopped the job " + old.id() + stop.describe());
            GivenOptions back = before.over(found)
                    .over(typed.only(name -> !typed.lasting().values().containsKey(name)));
            return next.start(submission, stop.state(), terminal, Optional.of(back));
        }
    }

    private SubmitCommand reparsed(GivenOptions options) {
        SubmitCommand next = new SubmitCommand();
        ArgumentParsing.parser(next)
                .setDefaultValueProvider(spec.defaultValueProvider())
                .parseArgs(options.arguments().toArray(String[]::new));
        return next;
    }

    /** @param replaced the options of the job that an upgrade has stopped */
    private int start(
            Submission submission, Optional<String> savepoint, Terminal terminal, Optional<GivenOptions> replaced)
            throws InterruptedException {
        Submission.Start start = submission.start(savepoint, waitLimit(), Clock.systemUTC(), terminal.listener());
        if (start instanceof Submission.Succeeded started) {
            terminal.row(started.job(), started.page());
            return ExitCode.OK;
        }
        Submission.Failed failed = (Submission.Failed) start;
        terminal.error(failed.why());
        failed.checkpoint().or(() -> replaced.flatMap(any -> savepoint)).ifPresent(state -> {
            terminal.notice("The job's state is kept in " + state + ".");
            replaced.ifPresent(options -> {
                terminal.notice("To start the old job again, run this with the release that it had:");
                terminal.notice("  " + ResumeCommandLine.of(options, state));
            });
            terminal.notice("To go on with the new one, remove the cause, and run:");
            terminal.notice("  " + ResumeCommandLine.of(GivenOptions.typedFor(spec), state));
        });
        return ExitCode.CANNOT_RUN;
    }

    private Duration waitLimit() {
        return ArgumentParsing.duration("--timeout", timeout);
    }

    private void checkOptions() {
        waitLimit();
        if (upgrade && fromSavepoint != null) {
            throw new SetupException("--upgrade starts from the savepoint that it takes; leave out --from-savepoint");
        }
        if (!upgrade && savepointDir.isGiven()) {
            throw new SetupException(
                    "--savepoint-dir is for --upgrade; to start from a savepoint, pass --from-savepoint");
        }
        if (parallelism != null && parallelism < 1) {
            throw new SetupException("--parallelism must be at least 1");
        }
    }

    private FlinkSettings flinkSettings() {
        return cluster.settings(
                parallelism == null ? Map.of() : Map.of(CoreOptions.DEFAULT_PARALLELISM.key(), parallelism.toString()));
    }

    /** The launcher script sets this property. */
    private static Path jobJar() {
        return Path.of(System.getProperty("escape.job.jar", "escape-job.jar"));
    }
}
