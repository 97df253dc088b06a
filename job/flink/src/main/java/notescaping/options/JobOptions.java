package notescaping.options;

import java.time.Instant;
import java.util.Locale;
import notescaping.kafka.KafkaSettings;
import notescaping.options.JobSettings.StartFrom;
import notescaping.registry.RegistrySettings;
import notescaping.result.ResultFormat;
import notescaping.setup.SetupException;
import notescaping.solver.document.ReadOptions;
import org.apache.flink.configuration.MemorySize;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how the job behaves. */
public final class JobOptions {
    @Option(
            names = "--start-from",
            paramLabel = "WHERE",
            description =
                    "committed (the default; the earliest where the group has none), earliest, latest, or an instant"
                            + " such as 2026-01-31T09:30Z. A checkpoint or savepoint overrules it.")
    private String startFrom = "committed";

    @Option(names = "--delivery", paramLabel = "MODE", description = "exactly-once (the default) or at-least-once.")
    private String delivery = "exactly-once";

    @Option(names = "--bounded", description = "Answer what is in the topic now, then finish.")
    private boolean bounded;

    @Option(
            names = "--results-format",
            paramLabel = "FORMAT",
            description = "json (the default), connect-json, avro or protobuf. The last two need --schema-registry.")
    private String resultsFormat = "json";

    @Option(
            names = "--changelog",
            description = "Take each key for a table's row: a delete, or an invalid row, gives a tombstone.")
    private boolean changelog;

    @Mixin
    private ReadingOptions reading;

    @Mixin
    private PartTimeoutOption partTimeout;

    @Option(
            names = "--upload-memory",
            paramLabel = "SIZE",
            description = "The most that open uploads may hold in each subtask. Default: ${DEFAULT-VALUE}.")
    private String uploadMemory = "128mb";

    @Option(
            names = "--skip-checks",
            description = "Submit without asking Kafka anything, for a client that can't reach it.")
    private boolean skipChecks;

    @Option(
            names = "--reread-credentials",
            description =
                    "Keep the secrets of --kafka-config out of the job's graph: each node reads them from its own copy.")
    private boolean rereadCredentials;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    public JobSettings settings(KafkaSettings kafka) {
        StartFrom start = start();
        ReadOptions read = reading.value();
        return new JobSettings(
                kafka,
                start,
                start == StartFrom.INSTANT ? Instants.parse("--start-from", startFrom) : Instant.EPOCH,
                delivery(),
                bounded,
                new ReadOptions(read.maxSize(), read.caseAt(), changelog),
                new JobSettings.UploadLimits(partTimeout.value(), uploadBytes()),
                new JobSettings.Results(format(kafka), 0),
                launch());
    }

    public boolean skipsChecks() {
        return skipChecks;
    }

    private JobSettings.Launch launch() {
        GivenOptions given = GivenOptions.to(command).hidden();
        String file = rereadCredentials ? given.values().get("kafka-config") : "";
        if (file == null) {
            throw new SetupException("--reread-credentials needs --kafka-config FILE, at a path that every node has");
        }
        return new JobSettings.Launch(skipChecks, file, given);
    }

    private JobSettings.Delivery delivery() {
        JobSettings.Delivery mode = ArgumentParsing.choice("--delivery", JobSettings.Delivery.class, delivery);
        if (changelog && mode != JobSettings.Delivery.EXACTLY_ONCE) {
            throw new SetupException(
                    "--changelog needs exactly-once delivery: after a failure, at-least-once would write"
                            + " a row's older answers after its newer ones");
        }
        return mode;
    }

    private ResultFormat format(KafkaSettings kafka) {
        ResultFormat format = ArgumentParsing.choice("--results-format", ResultFormat.class, resultsFormat);
        if (format.needsRegistry() && !RegistrySettings.isGiven(kafka.properties())) {
            throw new SetupException("--results-format " + resultsFormat + " needs --schema-registry URL; connect-json"
                    + " has a schema and needs no registry");
        }
        return format;
    }

    private StartFrom start() {
        return switch (startFrom.toLowerCase(Locale.ROOT)) {
            case "committed" -> StartFrom.COMMITTED;
            case "earliest" -> StartFrom.EARLIEST;
            case "latest" -> StartFrom.LATEST;
            default -> {
                if (!Instants.looksLikeOne(startFrom)) {
                    throw new SetupException(
                            "--start-from is '" + startFrom
                                    + "', but must be one of committed, earliest, latest, or an instant such as 2026-01-31T09:30Z");
                }
                yield StartFrom.INSTANT;
            }
        };
    }

    private long uploadBytes() {
        try {
            return MemorySize.parseBytes(uploadMemory);
        } catch (IllegalArgumentException e) {
            throw new SetupException("--upload-memory is '" + uploadMemory + "', but must be a size such as 128mb");
        }
    }
}
