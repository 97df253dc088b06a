package notescaping.options;

import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import notescaping.kafka.KafkaSettings;
import notescaping.registry.RegistryClient;
import notescaping.registry.RegistryException;
import notescaping.result.ResultFormat;
import notescaping.solver.document.ReadOptions;

/**
 * The job's options, validated.
 *
 * @param startTime the time to start from under {@link StartFrom#INSTANT}
 */
public record JobSettings(
        KafkaSettings kafka,
        StartFrom startFrom,
        Instant startTime,
        Delivery delivery,
        boolean bounded,
        ReadOptions reading,
        UploadLimits uploads,
        Results results,
        Launch launch)
        implements Serializable {

    /** Where a job with no checkpoint begins to read. */
    public enum StartFrom {
        COMMITTED,
        EARLIEST,
        LATEST,
        INSTANT
    }

    /** Whether outputs are written in transactions. */
    public enum Delivery {
        EXACTLY_ONCE,
        AT_LEAST_ONCE
    }

    /** How long an upload may stay open, and how many bytes the open ones may hold in one subtask. */
    public record UploadLimits(Duration timeout, long bytes) implements Serializable {}

    /**
     * How results are written.
     *
     * @param schemaId their schema's id in the registry; 0 if the format needs none, or it has not been asked for yet
     */
    public record Results(ResultFormat format, int schemaId) implements Serializable {}

    /**
     * How the job was submitted.
     *
     * @param credentialsFile the file in which each node finds the secrets; empty if the job's graph carries them
     * @param options with their secrets hidden
     */
    public record Launch(boolean skipChecks, String credentialsFile, GivenOptions options) implements Serializable {}

    public JobSettings with(KafkaSettings other) {
        return new JobSettings(other, startFrom, startTime, delivery, bounded, reading, uploads, results, launch);
    }

    /** Returns these settings as they go into the job's graph. Under --reread-credentials they hold no secret. */
    public JobSettings forGraph() {
        return launch.credentialsFile().isEmpty()
                ? this
                : with(ConfigFileProvider.referTo(Path.of(launch.credentialsFile()), kafka));
    }

    public boolean skipChecks() {
        return launch.skipChecks();
    }

    /** Returns these settings with the id of the results' schema, for which it asks the registry if it has to. */
    public JobSettings withSchemaId() throws RegistryException {
        if (!results.format().needsRegistry() || results.schemaId() != 0) {
            return this;
        }
        int id = results.format().registerIn(new RegistryClient(kafka.properties()), kafka.resultsTopic());
        return new JobSettings(
                kafka,
                startFrom,
                startTime,
                delivery,
                bounded,
                reading,
                uploads,
                new Results(results.format(), id),
                launch);
    }

    public boolean changelog() {
        return reading.changelog();
    }

    public boolean exactlyOnce() {
        return delivery == Delivery.EXACTLY_ONCE;
    }
}
