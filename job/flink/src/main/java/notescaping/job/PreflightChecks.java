package notescaping.job;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import notescaping.job.source.Scheduling;
import notescaping.job.start.StatelessStartWarning;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.OutputTopics;
import notescaping.options.JobSettings;
import notescaping.printable.Printable;
import notescaping.registry.RegistryClient;
import notescaping.registry.RegistryException;
import notescaping.registry.RegistrySettings;
import notescaping.setup.SetupException;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.slf4j.LoggerFactory;

/**
 * Checks the set-up before the job is submitted, for mistakes that would otherwise show as a restart loop or silent
 * loss.
 */
public final class PreflightChecks {
    /** The default transaction timeout: the most that a stock broker allows. */
    private static final int TRANSACTION_MILLIS = (int) Duration.ofMinutes(15).toMillis();

    private static final int CHECKPOINTS_PER_TRANSACTION = 3;
    private static final String TRANSACTION_TIMEOUT = ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;

    private PreflightChecks() {}

    /** Runs the checks, and returns the settings with defaults that depend on the Kafka cluster filled in. */
    public static JobSettings check(JobSettings settings, ReadableConfig flink, Consumer<String> warn) {
        checkFlink(settings, flink);
        checkTransactionTimeout(settings, flink);
        KafkaSettings kafka = settings.skipChecks() ? settings.kafka() : checkKafka(settings, flink, warn);
        if (settings.exactlyOnce()) {
            kafka = kafka.withLongLinger();
        }
        JobSettings completed = settings.with(kafka.withDefault(TRANSACTION_TIMEOUT, TRANSACTION_MILLIS));
        checkTransactionTimeout(completed, flink);
        checkClientProperties(completed);
        checkRegistry(completed, warn);
        return settings.skipChecks() ? completed : withSchemaId(completed);
    }

    /** The id goes into the job's graph, so that a restart does not need the registry to write results. */
    private static JobSettings withSchemaId(JobSettings settings) {
        try {
            return settings.withSchemaId();
        } catch (RegistryException e) {
            throw new SetupException(
                    "the results' schema can't be registered: " + e.getMessage()
                            + ". If only the cluster can reach the registry, pass --skip-checks",
                    e);
        }
    }

    private static void checkFlink(JobSettings settings, ReadableConfig flink) {
        RuntimeExecutionMode mode = flink.get(ExecutionOptions.RUNTIME_MODE);
        failIf(
                mode == RuntimeExecutionMode.BATCH || (mode == RuntimeExecutionMode.AUTOMATIC && settings.bounded()),
                "Flink's batch mode takes no checkpoints, so it would commit no offsets;"
                        + " set execution.runtime-mode to STREAMING, and use --bounded for a batch run");
        failIf(
                settings.bounded() && !flink.get(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH),
                "--bounded commits in a last checkpoint; turn execution.checkpointing.checkpoints-after-tasks-finish on");
        failIf(
                settings.exactlyOnce()
                        && flink.get(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE)
                                != CheckpointingMode.EXACTLY_ONCE,
                "exactly-once delivery needs execution.checkpointing.mode EXACTLY_ONCE;"
                        + " set that, or pass --delivery at-least-once");
    }

    private static void checkTransactionTimeout(JobSettings settings, ReadableConfig flink) {
        long timeout = settings.kafka().number(TRANSACTION_TIMEOUT, Integer.MAX_VALUE);
        long interval = Scheduling.of(flink).checkpointInterval().toMillis();
        failIf(
                settings.exactlyOnce() && timeout / CHECKPOINTS_PER_TRANSACTION < interval,
                TRANSACTION_TIMEOUT + " is " + timeout + ", too short for a checkpoint every " + interval
                        + " ms: transactions would expire before they are committed. Make it at least "
                        + CHECKPOINTS_PER_TRANSACTION + " times as long with -X " + TRANSACTION_TIMEOUT
                        + "=..., or shorten execution.checkpointing.interval");
    }

    private static KafkaSettings checkKafka(JobSettings settings, ReadableConfig flink, Consumer<String> warn) {
        KafkaSettings kafka = settings.kafka();
        try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
            admin.settings(kafka.casesTopic())
                    .compactionProblem()
                    .filter(any -> !settings.changelog())
                    .ifPresent(warn);
            failIf(
                    settings.exactlyOnce() && admin.openTransactions().isEmpty(),
                    kafka.errors().tooOld());
            noState(admin, settings, flink).ifPresent(warn);
            OutputTopics.createMissing(admin, settings.changelog());
            OutputTopics outputs = OutputTopics.describe(admin, settings.changelog());
            if (settings.changelog()) {
                OutputTopics.compactResults(admin).ifPresent(warn);
                newlyChangelog(admin, settings, flink).ifPresent(warn);
            }
            int longest = admin.longestTransactionMillis().orElse(Integer.MAX_VALUE);
            failIf(
                    settings.exactlyOnce() && kafka.number(TRANSACTION_TIMEOUT, 0) > longest,
                    TRANSACTION_TIMEOUT + " is above the broker's transaction.max.timeout.ms; lower it to " + longest);
            return kafka.withDefault(TRANSACTION_TIMEOUT, Math.min(longest, TRANSACTION_MILLIS))
                    .withBatchesUpTo(Math.min(
                            outputs.resultLimit().bytes(),
                            outputs.deadLetterLimit().bytes()));
        } catch (SetupException e) {
            throw e.isOutOfReach()
                    ? new SetupException(
                            e.getMessage() + ". If only the cluster can reach it, pass --skip-checks", e.getCause())
                    : e;
        }
    }

    private static Optional<String> newlyChangelog(KafkaAdmin admin, JobSettings settings, ReadableConfig flink) {
        boolean readsAll = settings.startFrom() == JobSettings.StartFrom.EARLIEST
                && flink.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isEmpty();
        return readsAll || admin.ranAsChangelog().orElse(true)
                ? Optional.empty()
                : Optional.of(
                        "The group's last job ran without --changelog, so rows that were deleted or became invalid"
                                + " then keep their answers. To remove those, start once with --start-from earliest, and with no savepoint or old --data-dir");
    }

    /** Only warns if the registry is down: the job can start, and waits for it once a record needs it. */
    private static void checkRegistry(JobSettings settings, Consumer<String> warn) {
        Map<String, String> properties = settings.kafka().properties();
        if (!RegistrySettings.isGiven(properties)
                || (settings.skipChecks() && properties.containsKey(AbstractConfig.CONFIG_PROVIDERS_CONFIG))) {
            return;
        }
        RegistrySettings.check(properties);
        try {
            if (!settings.skipChecks() && !settings.results().format().needsRegistry()) {
                new RegistryClient(properties).check();
            }
        } catch (RegistryException e) {
            warn.accept(e.getMessage() + ". While that lasts, the job waits at the first record in Avro or Protobuf");
        }
    }

    /**
     * Warns of a start with no state. With high availability, Flink may have a checkpoint that the client can't see.
     */
    private static Optional<String> noState(KafkaAdmin admin, JobSettings settings, ReadableConfig flink) {
        if (settings.startFrom() != JobSettings.StartFrom.COMMITTED
                || flink.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent()) {
            return Optional.empty();
        }
        String checkpoints =
                flink.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).orElse("<execution.checkpointing.dir>");
        boolean mayRecover = HighAvailabilityMode.isHighAvailabilityModeActivated(Configuration.fromMap(flink.toMap()));
        return StatelessStartWarning.of(admin, checkpoints)
                .map(warning -> mayRecover ? "Unless high availability has a checkpoint: " + warning : warning);
    }

    /** Also prints the warning, because the terminal of the user who submits does not show Flink's log. */
    static void warn(String warning) {
        LoggerFactory.getLogger(PreflightChecks.class).warn("{}", warning);
        System.err.println("escape: " + Printable.of(warning));
    }

    /** Has Kafka's clients parse the properties now, so that a mistake does not first show on a TaskManager. */
    private static void checkClientProperties(JobSettings settings) {
        if (settings.skipChecks()
                && settings.kafka().properties().containsKey(AbstractConfig.CONFIG_PROVIDERS_CONFIG)) {
            return; // The config providers' files and variables may exist only on the cluster.
        }
        failIf(
                settings.exactlyOnce()
                        && !settings.kafka()
                                .properties()
                                .getOrDefault(ProducerConfig.ACKS_CONFIG, "all")
                                .strip()
                                .matches("(?i)all|-1"),
                "exactly-once delivery needs acks=all; pass -X acks=all");
        Properties producer = settings.kafka().producer();
        if (settings.exactlyOnce()) {
            producer.put(
                    ProducerConfig.TRANSACTIONAL_ID_CONFIG, settings.kafka().groupId());
        }
        try {
            new ProducerConfig(producer);
            new ConsumerConfig(settings.kafka().consumer());
        } catch (KafkaException e) {
            throw new SetupException(e.getMessage() + "; check --kafka-config and -X", e);
        }
    }

    private static void failIf(boolean mistake, String message) {
        if (mistake) {
            throw new SetupException(message);
        }
    }
}
