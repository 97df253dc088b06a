package notescaping.options;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import notescaping.kafka.KafkaSettings;
import notescaping.kafka.SetupException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where Kafka and the topics are. */
public final class KafkaOptions {
    private static final List<String> TOPIC_OPTIONS = KafkaSettings.TOPIC_OPTIONS;

    private static final Pattern TOPIC_NAME = Pattern.compile("(?!\\.\\.?$)[\\w.-]{1,249}");

    @Option(
            names = "--bootstrap-servers",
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
            names = "--group-id",
            paramLabel = "GROUP",
            description = "The job's consumer group, which also names its transactions. Default: escape.")
    private @Nullable String groupId;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A file of Kafka client properties, for every client.")
    private @Nullable Path configFile;

    @Option(
            names = "-X",
            paramLabel = "KEY=VALUE",
            description = "One Kafka client property, over those of --kafka-config.")
    private List<String> overrides = new ArrayList<>();

    public KafkaSettings settings() {
        return settings(requireNonNullElse(bootstrapServers, ""));
    }

    /** The settings for a broker that the command starts itself. */
    public KafkaSettings settingsForOwnBroker(String address) {
        if (bootstrapServers != null) {
            throw new SetupException("this command starts its own Kafka; leave out --bootstrap-servers");
        }
        return settings(address);
    }

    /** The topic options that differ from their defaults, as they would be typed, each after a space. */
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

    private KafkaSettings settings(String address) {
        checkTopics();
        Map<String, String> properties = configFile == null ? new HashMap<>() : ClientProperties.read(configFile);
        for (String override : overrides) {
            String[] pair = override.split("=", 2);
            if (pair.length < 2 || pair[0].isBlank()) {
                throw new SetupException("-X takes KEY=VALUE, such as -X security.protocol=SSL");
            }
            properties.put(pair[0].strip(), pair[1]);
        }
        Librdkafka.translate(properties);
        ClientProperties.check(properties);
        if (!address.isEmpty()) {
            properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
        }
        properties.putIfAbsent(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "localhost:9092");
        String groupProperty = properties.remove(CommonClientConfigs.GROUP_ID_CONFIG);
        String group = requireNonNullElse(groupId, requireNonNullElse(groupProperty, "escape"));
        if (group.isBlank()) {
            throw new SetupException("--group-id is empty; give a name, or leave the option out");
        }
        return new KafkaSettings(Map.copyOf(properties), casesTopic, resultsTopic, deadLettersTopic, group);
    }

    private void checkTopics() {
        List<String> topics = topics();
        for (int i = 0; i < topics.size(); i++) {
            String topic = topics.get(i);
            if (!TOPIC_NAME.matcher(topic).matches()) {
                throw new SetupException(
                        TOPIC_OPTIONS.get(i) + " is no topic name; use 1 to 249 letters, digits, '.', '_' or '-'");
            }
            if (topics.indexOf(topic) < i) {
                throw new SetupException(TOPIC_OPTIONS.get(topics.indexOf(topic)) + " and " + TOPIC_OPTIONS.get(i)
                        + " both name '" + topic + "'; give each a topic of its own");
            }
        }
    }
}
