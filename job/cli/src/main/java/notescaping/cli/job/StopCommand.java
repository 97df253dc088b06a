package notescaping.cli.job;

import java.util.Map;
import notescaping.cli.command.Subcommand;
import notescaping.kafka.KafkaSettings;
import notescaping.options.KafkaOptions;
import notescaping.remote.GroupJobs;
import notescaping.remote.JobStop;
import notescaping.remote.RemoteFlink;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import org.apache.flink.api.common.JobID;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code escape stop}: stops the job on a cluster with a savepoint. */
@Command(
        name = "stop",
        description = "Stop the group's job with a savepoint, and print the savepoint's path.",
        footer = "  escape stop --flink flink:8081 -b kafka:9092 --savepoint-dir s3://bucket/sp")
public final class StopCommand implements Subcommand {
    @Mixin
    private FlinkOptions cluster;

    @Mixin
    private SavepointDirOption savepointDir;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) throws InterruptedException {
        KafkaSettings settings = kafka.settings();
        terminal.continueIfOutputClosed();
        try (RemoteFlink flink = cluster.connect()) {
            JobID job = new GroupJobs(flink, settings).requireOne(true);
            terminal.status("Stopping the job " + job);
            JobStop stop = JobStop.of(flink, job, savepointDir.value(cluster.settings(Map.of())));
            stop.state().ifPresent(terminal::line);
            terminal.flush();
            terminal.notice("Stopped the job " + job + (stop.cancelled() ? stop.describe() : "") + ". 'escape submit"
                    + (stop.state().isPresent() ? " --from-savepoint" : "") + "' goes on from there.");
        }
        return ExitCode.OK;
    }
}
