package notescaping.it.rig;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import notescaping.local.LocalKafka;
import notescaping.local.Ports;
import notescaping.testing.Project;
import notescaping.testing.Topics;

/** The packaged job on a real cluster and a stock broker, with traffic flowing, and the faults to put it through. */
public final class Ordeal implements AutoCloseable {
    private final Path kafkaFolder = Project.scratch("kafka");
    private final Path checkpoints = Project.scratch("checkpoints");
    private final int port = Ports.free();
    private final FlinkCluster flink;
    private final Topics topics;
    private LocalKafka kafka = LocalKafka.start(kafkaFolder, port, Map.of());
    private String job;
    private int parallelism = 2;

    /** What can be done to the job. */
    public enum Fault {
        KILL_TASK_MANAGER,
        RESTART_BROKER,
        RESCALE_FROM_SAVEPOINT,
        KILL_JOB_MANAGER
    }

    public Ordeal(FlinkCluster flink) throws Exception {
        this.flink = flink;
        this.topics = new Topics("ordeal", Map.of("bootstrap.servers", kafka.address()));
        topics.create(3, Topics.STOCK_LIMIT, topics.cases);
        submit();
        flink.awaitCheckpoint(job);
    }

    public Topics topics() {
        return topics;
    }

    /** Returns once the job takes checkpoints again. */
    public void survive(Fault fault) throws Exception {
        switch (fault) {
            case KILL_TASK_MANAGER -> flink.killTaskManager();
            case KILL_JOB_MANAGER -> flink.killJobManager();
            case RESTART_BROKER -> {
                kafka.close();
                kafka = LocalKafka.start(kafkaFolder, port, Map.of());
            }
            case RESCALE_FROM_SAVEPOINT -> {
                parallelism = parallelism % 3 + 1;
                submit("--fromSavepoint", flink.stopWithSavepoint(job));
            }
        }
        flink.awaitCheckpoint(job);
    }

    private void submit(String... more) throws Exception {
        List<String> options =
                new ArrayList<>(List.of("-p", "" + parallelism, "-Dexecution.checkpointing.dir=file://" + checkpoints));
        options.addAll(List.of(more));
        job = flink.run(options, topics.with("--part-timeout", "1h"));
    }

    @Override
    public void close() throws IOException, InterruptedException {
        try {
            flink.flink(List.of("cancel", job)).awaitExit();
        } finally {
            topics.close();
            kafka.close();
        }
    }
}
