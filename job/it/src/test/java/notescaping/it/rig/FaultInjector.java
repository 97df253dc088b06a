package notescaping.it.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import notescaping.it.embedded.RunningCommand;
import notescaping.it.embedded.Topics;
import notescaping.it.rig.ClusterJob.Producers;
import notescaping.testing.CommandResult;
import notescaping.testing.Project;

/** The packaged job on a real cluster and three brokers, with records flowing, and the faults to put it through. */
public final class FaultInjector implements AutoCloseable {
    /** One subtask reads both, at either parallelism. */
    private static final List<Integer> TRUNCATED_PARTITIONS = List.of(0, 2);

    private static final int TRUNCATED_RECORDS = 50;

    public final Topics topics;
    public final ClusterJob job;
    public final TrafficGenerator traffic;

    private final FlinkCluster flink;
    private final Brokers brokers;
    private final Random random;
    private int partitions = 3;

    /** What can be done to the job. */
    public enum Fault {
        KILL_TASK_MANAGER,
        KILL_JOB_MANAGER,
        RESCALE_FROM_SAVEPOINT,
        KILL_LEADER,
        KILL_COORDINATOR,
        PAUSE_BROKER,
        PAUSE_TASK_MANAGER,
        /** All of Kafka stands still for longer than the transaction timeout. */
        KAFKA_OUTAGE,
        /** The job is down for that long, with outputs still to commit. */
        JOB_OUTAGE,
        /** Two partitions lose records that the job has answered, and others take their offsets. */
        UNCLEAN_ELECTION,
        ADD_PARTITIONS,
        /** The job is killed as it commits, with uploads open, and started with no state. */
        START_WITH_NO_STATE,
        /** The same for a --bounded run. */
        KILL_BOUNDED_RUN,
        /** A TaskManager freezes while it is idle. Once it has been replaced it wakes, writes and dies. */
        ZOMBIE_TASK_MANAGER
    }

    public FaultInjector(FlinkCluster flink, Brokers brokers, long seed, int recordsPerSecond) throws Exception {
        this.flink = flink;
        this.brokers = brokers;
        this.random = new Random(seed);
        this.topics = new Topics(
                "faults" + seed,
                Map.of(
                        "bootstrap.servers",
                        brokers.address(),
                        "request.timeout.ms",
                        3000,
                        "metadata.max.age.ms",
                        1000));
        this.job = new ClusterJob(flink, topics);
        brokers.awaitHealthy(topics.admin);
        CommandResult.command(topics.with("topics", "--partitions", "" + partitions))
                .lines(0);
        job.start();
        job.awaitCheckpoint();
        this.traffic = new TrafficGenerator(topics, seed, recordsPerSecond);
    }

    /** Returns once the job takes checkpoints again and every replica is in sync. */
    public void survive(Fault fault) throws Exception {
        switch (fault) {
            case KILL_TASK_MANAGER -> kill(flink.busyTaskManagers().get(0));
            case KILL_JOB_MANAGER -> flink.killJobManager();
            case RESCALE_FROM_SAVEPOINT -> job.rescale();
            case KILL_LEADER -> brokers.crash(leaderOf(random.nextBoolean() ? topics.cases : topics.results));
            case KILL_COORDINATOR -> brokers.crash(transactionCoordinator());
            case PAUSE_BROKER -> withBrokerPaused();
            case PAUSE_TASK_MANAGER -> {
                ChildProcess paused = flink.busyTaskManagers().get(0);
                paused.signal("STOP");
                job.awaitCheckpoint();
                paused.signal("CONT");
            }
            case KAFKA_OUTAGE -> {
                job.use(Producers.EXPIRING);
                brokers.signalAll("STOP");
                letPass(Producers.EXPIRING.transactionTimeout.plusSeconds(1));
                brokers.signalAll("CONT");
            }
            case JOB_OUTAGE -> {
                job.use(Producers.EXPIRING);
                String savepoint = job.abandon();
                awaitNoOpenTransaction();
                job.restore(savepoint);
            }
            case UNCLEAN_ELECTION -> truncate(() -> null, () -> null);
            case ADD_PARTITIONS -> {
                partitions++;
                topics.grow(topics.cases, partitions);
                topics.grow(topics.results, partitions);
            }
            case START_WITH_NO_STATE -> {
                job.killAfterCheckpoint(commitDelay());
                job.start();
            }
            case KILL_BOUNDED_RUN -> killBoundedRun();
            case ZOMBIE_TASK_MANAGER -> wakeAndKillIdleTaskManager();
        }
        recover();
    }

    private void recover() throws Exception {
        traffic.resume();
        job.awaitCheckpoint();
        brokers.awaitHealthy(topics.admin);
    }

    private void kill(ChildProcess taskManager) throws Exception {
        taskManager.close();
        flink.replace(List.of(taskManager));
    }

    /** An unclean election while the job is down. It then starts from its savepoint, or with no state. */
    public void surviveTruncationWhileDown(boolean withState) throws Exception {
        String[] savepoint = new String[1];
        truncate(() -> savepoint[0] = job.stop(), () -> {
            if (withState) {
                job.restore(savepoint[0]);
            } else {
                job.start();
            }
            return null;
        });
        recover();
    }

    /**
     * The steady traffic goes to the other partitions meanwhile. So the test knows which records are lost, that each
     * was answered first, and which new record takes its offset.
     */
    private void truncate(Callable<?> beforeElection, Callable<?> afterElection) throws Exception {
        traffic.avoid(TRUNCATED_PARTITIONS);
        UncleanElection election = new UncleanElection(brokers, topics, TRUNCATED_PARTITIONS);
        election.stallFollower();
        traffic.sendToBeTruncated(TRUNCATED_PARTITIONS, TRUNCATED_RECORDS);
        job.awaitCaughtUp();
        beforeElection.call();
        election.electFollower();
        // Past the old end, so that the offsets alone don't show the truncation.
        traffic.sendTo(TRUNCATED_PARTITIONS, TRUNCATED_RECORDS + 1);
        election.restoreReplicas();
        afterElection.call();
        job.awaitCaughtUp();
    }

    /** A --bounded run gives up the uploads that are open at its end. */
    private void finishUploads() throws Exception {
        traffic.stopUploads();
        job.awaitCaughtUp();
        job.awaitOutputsVisible(Topics.PATIENCE);
    }

    private Duration commitDelay() {
        return Duration.ofMillis(random.nextInt(40));
    }

    private void killBoundedRun() throws Exception {
        finishUploads();
        job.stop();
        boolean killed = false;
        for (int run = 0; run < 5 && !killed; run++) {
            job.start("--bounded");
            killed = job.killAfterCheckpoint(commitDelay().dividedBy(1 + run));
        }
        assertThat(killed).as("a bounded run was killed before it finished").isTrue();
        job.start();
    }

    /**
     * The TaskManager freezes with unsent outputs in its producer. Kafka then knows of no transaction, and the outputs
     * are sent as soon as it wakes, before it learns that it was replaced.
     */
    private void wakeAndKillIdleTaskManager() throws Exception {
        job.use(Producers.LINGERING);
        ChildProcess zombie = flink.busyTaskManagers().get(0);
        traffic.pause();
        job.awaitCaughtUp();
        job.awaitCheckpoint();
        traffic.burst(200);
        letPass(Duration.ofMillis(300));
        zombie.signal("STOP");
        job.awaitCheckpoint();
        job.awaitCaughtUp();
        awaitNoOpenTransaction();

        // Nothing else writes now. Left to run, it would abort its own transaction; if it is fenced, it opens none.
        for (int step = 0; step < 25 && topics.openTransactions().isEmpty(); step++) {
            zombie.runFor(Duration.ofMillis(20));
        }
        kill(zombie);

        traffic.resume();
        job.awaitCheckpoint();
        job.awaitOutputsVisible(Duration.ofSeconds(30));
    }

    /** Sleeps, for a fault that is defined by its duration. */
    public static void letPass(Duration time) {
        Instant over = Instant.now().plus(time);
        await().atMost(Topics.PATIENCE)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> Instant.now().isAfter(over));
    }

    private void awaitNoOpenTransaction() {
        await().atMost(Topics.PATIENCE).until(() -> topics.openTransactions().isEmpty());
    }

    private int transactionCoordinator() throws Exception {
        String id = await().atMost(Topics.PATIENCE)
                .until(topics::openTransactions, open -> !open.isEmpty())
                .get(0);
        return topics.admin
                .describeTransactions(List.of(id))
                .description(id)
                .get()
                .coordinatorId();
    }

    /** Each command starts from whichever broker Kafka's client picks, the paused one too. */
    private void withBrokerPaused() throws Exception {
        int node = leaderOf(topics.deadLetters);
        brokers.signal(node, "STOP");
        try {
            brokers.fillQueue(node);
            List<RunningCommand> commands = Stream.concat(
                            Stream.generate(() -> "topics").limit(7), Stream.of("dead-letters list --summary"))
                    .map(command -> new RunningCommand("", topics.with(command.split(" "))))
                    .toList();
            commands.forEach(command -> assertThat(command.awaitEnd().lines(0)).isNotEmpty());
            job.awaitCheckpoint();
        } finally {
            brokers.signal(node, "CONT");
        }
    }

    private int leaderOf(String topic) throws Exception {
        return topics.admin
                .describeTopics(List.of(topic))
                .allTopicNames()
                .get()
                .get(topic)
                .partitions()
                .get(random.nextInt(3))
                .leader()
                .id();
    }

    /** "escape audit" must find one outcome for each record that was sent. */
    public String assertAuditAgrees() throws Exception {
        try (ChildProcess audit = ChildProcess.escape(
                Project.scratch("audit"), topics.with("audit", "--part-timeout", "1h", "--format", "json"))) {
            assertThat(audit.awaitExit(Duration.ofMinutes(20)))
                    .as("exit code of %s", audit)
                    .isZero();
            String summary = audit.out()
                    .lines()
                    .filter(line -> line.startsWith("{"))
                    .findFirst()
                    .orElseThrow();
            traffic.assertAudited(Project.tree(summary));
            return summary;
        }
    }

    /** Cancels the job. */
    @Override
    public void close() throws IOException, InterruptedException {
        try (topics;
                traffic) {
            job.close();
        }
    }
}
