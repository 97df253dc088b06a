package notescaping.options;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.kafka.KafkaSettings;
import notescaping.setup.SetupException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say where Kafka and the topics are. */
public final class KafkaOptions {
    private static final String SERVERS = "--bootstrap-servers";
    private static final String GROUP = "--group-id";
    private static final String CONFIG = "--kafka-config";
    private static final List<String> TOPIC_OPTIONS = KafkaSettings.TOPIC_OPTIONS;

    private static final Pattern TOPIC_NAME = Pattern.compile("(?!\\.\\.?$)[\\w.-]{1,249}");

    @Option(
            names = {"-b", "--bootstrap-server", SERVERS},
            paramLabel = "HOST:PORT",
            description = "Where Kafka is. Default: localhost:9092.")
    private @Nullable String bootstrapServers;

    @Option(names = "--cases-topic", paramLabel = "TOPIC", description = "Default: ${DEFAULT-VALUE}.")
    private String casesTopic = "escape-cases";

    @Option(names = "--results-topic", paramLabel = "TOPIC", description = "Default: ${DEFAULT-VALUE}.")
    private String resultsTopic = "escape-results";

    @Option(names = "--dead-letters-topic", paramLabel = "TOPIC", description = "Default: ${DEFAULT-VALUE}.")
    private String deadLettersTopic = "escape-dead-letters";

    @Option(
            names = GROUP,
            paramLabel = "GROUP",
            description = "The job's consumer group, which also names its transactions. Default: escape.")
    private @Nullable String groupId;

    @Option(names = CONFIG, paramLabel = "FILE", description = "A file of Kafka client properties, for every client.")
    private @Nullable Path configFile;

    @Option(
            names = "-X",
            paramLabel = "KEY=VALUE",
            description = "One Kafka client property, over those of --kafka-config.")
    private List<String> overrides = new ArrayList<>();

    @Mixin
    private RegistryUrlOption registry;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    public KafkaSettings settings() {
        return checked(merged(configFile));
    }

    /** The properties unchecked, for a command that asks only the schema registry. */
    public Map<String, String> registryProperties() {
        return merged(configFile);
    }

    /**
     * Returns the settings for a broker that the command starts itself. Variables that describe another Kafka are
     * ignored.
     */
    public KafkaSettings settingsForOwnBroker(String address) {
        if (isTyped(SERVERS)) {
            throw new SetupException("this command starts its own Kafka; leave out --bootstrap-servers");
        }
        Map<String, String> properties = merged(isTyped(CONFIG) ? configFile : null);
        properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
        return checked(properties);
    }

    /**
     * Returns the environment variables that this command ignores, but that would send other commands to another Kafka.
     */
    public List<String> ignoredVariables() {
        return Stream.of(SERVERS, CONFIG)
                .filter(option -> !isTyped(option) && command.findOption(option).getValue() != null)
                .map(EnvironmentDefaults::variableFor)
                .toList();
    }

    /** Returns the topic options that differ from their defaults, as command-line text with a leading space. */
    public String topicArguments() {
        List<String> defaults = new KafkaOptions().topics();
        return IntStream.range(0, defaults.size())
                .filter(i -> !topics().get(i).equals(defaults.get(i)))
                .mapToObj(i -> " " + TOPIC_OPTIONS.get(i) + " " + topics().get(i))
                .collect(joining());
    }

    private List<String> topics() {
        return List.of(casesTopic, resultsTopic, deadLettersTopic);
    }

    /**
     * Merges the sources, each overriding those before: a variable's file, the variables, a typed file, -X, typed
     * options.
     */
    private Map<String, String> merged(@Nullable Path file) {
        Map<String, String> inherited = new HashMap<>();
        Map<String, String> typed = new HashMap<>();
        Function<String, Map<String, String>> layerOf = option -> isTyped(option) ? typed : inherited;
        if (file != null) {
            layerOf.apply(CONFIG).putAll(ClientProperties.read(file, sourceOf(CONFIG)));
        }
        typed.putAll(ClientProperties.parse(overrides));
        if (bootstrapServers != null && !bootstrapServers.isEmpty()) {
            layerOf.apply(SERVERS).put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        }
        if (groupId != null) {
            layerOf.apply(GROUP).put(CommonClientConfigs.GROUP_ID_CONFIG, groupId);
        }
        registry.addTo(layerOf.apply(RegistryUrlOption.NAME));
        inherited.putAll(typed);
        return inherited;
    }

    private KafkaSettings checked(Map<String, String> properties) {
        checkTopics();
        properties.putIfAbsent(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "localhost:9092");
        LibrdkafkaProperties.translate(properties);
        ClientProperties.check(properties);
        String group = requireNonNullElse(properties.remove(CommonClientConfigs.GROUP_ID_CONFIG), "escape");
        if (group.isBlank()) {
            throw new SetupException("--group-id is empty; give a name, or leave the option out");
        }
        return new KafkaSettings(Map.copyOf(properties), casesTopic, resultsTopic, deadLettersTopic, group);
    }

    private boolean isTyped(String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
    }

    /** Returns the option's name, or that of the variable that supplied its value. */
    private String sourceOf(String option) {
        return isTyped(option) ? option : EnvironmentDefaults.variableFor(option);
    }

    private void checkTopics() {
        List<String> topics = topics();
        for (int i = 0; i < topics.size(); i++) {
            String topic = topics.get(i);
            if (!TOPIC_NAME.matcher(topic).matches()) {
                throw new SetupException(sourceOf(TOPIC_OPTIONS.get(i))
                        + " is not a valid topic name; use 1 to 249 letters, digits, '.', '_' or '-'");
            }
            if (topics.indexOf(topic) < i) {
                throw new SetupException(TOPIC_OPTIONS.get(topics.indexOf(topic)) + " and " + TOPIC_OPTIONS.get(i)
                        + " both name '" + topic + "'; give each a topic of its own");
            }
        }
    }
}
