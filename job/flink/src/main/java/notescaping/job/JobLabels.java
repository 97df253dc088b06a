package notescaping.job;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.options.GivenOptions;
import notescaping.options.JobSettings;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;

/**
 * The global job parameters by which {@code submit} and {@code stop} recognise a job on a cluster, and an upgrade learns
 * its options. Flink's web UI shows them, so they hold no secret.
 *
 * @param values by the name of the option that each comes from, without {@link #PREFIX}
 */
public record JobLabels(Map<String, String> values) {
    private static final String PREFIX = "escape.";
    private static final String GROUP = "group-id";
    private static final String ADDRESS = "bootstrap-servers";
    private static final String CLUSTER = "kafka-cluster-id";

    /** Releases up to 1.2.0 lack it, and show only the group and the options {@linkplain #toKeep to keep}. */
    private static final String COMPLETE = "all-options";

    /** The Flink settings of a job that "flink run" started which an upgrade keeps. Its -D can't be told from the rest. */
    private static final Pattern STATE_SETTING = Pattern.compile(
            "execution\\.checkpointing\\..*|state\\..*|restart-strategy.*|pipeline\\.(name|max-parallelism)");

    public static JobLabels in(Map<String, String> parameters) {
        return new JobLabels(parameters.entrySet().stream()
                .filter(each -> each.getKey().startsWith(PREFIX))
                .collect(Collectors.toMap(each -> each.getKey().substring(PREFIX.length()), Map.Entry::getValue)));
    }

    /** Asks Kafka for its id, unless the checks are skipped. */
    public static JobLabels of(JobSettings settings, GivenOptions more) {
        Map<String, String> labels = new HashMap<>(
                settings.launch().options().over(more.hidden()).lasting().values());
        labels.putAll(toKeep(settings));
        labels.put(GROUP, settings.kafka().groupId());
        labels.put(ADDRESS, settings.kafka().bootstrapServers());
        labels.put(COMPLETE, "true");
        if (!settings.skipChecks()) {
            try (KafkaAdmin admin = new KafkaAdmin(settings.kafka())) {
                labels.put(CLUSTER, admin.topicIds().cluster());
            }
        }
        return new JobLabels(labels);
    }

    static GivenOptions stateSettingsIn(ReadableConfig flink) {
        return GivenOptions.of(flink.toMap().entrySet().stream()
                .filter(each -> STATE_SETTING.matcher(each.getKey()).matches())
                .collect(Collectors.toMap(each -> "D." + each.getKey(), Map.Entry::getValue)));
    }

    /** The options that the job's state depends on, which an upgrade must not change. */
    public static Map<String, String> toKeep(JobSettings settings) {
        KafkaSettings kafka = settings.kafka();
        return Map.of(
                "cases-topic", kafka.casesTopic(),
                "results-topic", kafka.resultsTopic(),
                "dead-letters-topic", kafka.deadLettersTopic(),
                "delivery", settings.exactlyOnce() ? "exactly-once" : "at-least-once",
                "changelog", Boolean.toString(settings.changelog()));
    }

    /**
     * Whether this job would answer the same records as one with these settings. One Kafka has many addresses, so its id
     * is asked for if they differ.
     */
    public boolean isOfGroup(KafkaSettings kafka, Supplier<Optional<String>> clusterId) {
        return kafka.groupId().equals(values.get(GROUP))
                && (kafka.bootstrapServers().equals(values.get(ADDRESS))
                        || (values.containsKey(CLUSTER)
                                && clusterId.get().equals(Optional.ofNullable(values.get(CLUSTER)))));
    }

    /** Whether it has the group's name, on a Kafka whose id it has not asked for. */
    public boolean mayBeOfGroup(KafkaSettings kafka) {
        return kafka.groupId().equals(values.get(GROUP)) && !values.containsKey(CLUSTER);
    }

    public boolean hasAllOptions() {
        return values.containsKey(COMPLETE);
    }

    /** The options, but for those by which the job is found. */
    public GivenOptions options() {
        return GivenOptions.of(values)
                .only(name -> !Set.of(GROUP, ADDRESS, CLUSTER, COMPLETE).contains(name));
    }

    /** Returns a configuration whose global job parameters are the user's own and these labels. */
    public Configuration addedTo(ReadableConfig given) {
        Map<String, String> parameters = new HashMap<>(
                given.getOptional(PipelineOptions.GLOBAL_JOB_PARAMETERS).orElse(Map.of()));
        values.forEach((name, value) -> parameters.put(PREFIX + name, value));
        return new Configuration().set(PipelineOptions.GLOBAL_JOB_PARAMETERS, parameters);
    }
}
