package notescaping.options;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import notescaping.kafka.KafkaSettings;
import notescaping.setup.SetupException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigData;
import org.apache.kafka.common.config.provider.ConfigProvider;

/**
 * Reads secrets from the file of --kafka-config whenever Kafka makes a client, so that the job's graph holds only their
 * names. Kafka's own FileConfigProvider would not understand librdkafka's properties.
 */
public final class ConfigFileProvider implements ConfigProvider {
    private static final String NAME = "escape";
    private static final String PROVIDERS = AbstractConfig.CONFIG_PROVIDERS_CONFIG;

    private Path file = Path.of("");

    /** Returns the settings with a reference in place of each secret that came from the file. */
    public static KafkaSettings referTo(Path file, KafkaSettings kafka) {
        Map<String, String> inFile = read(file);
        Map<String, String> properties = new HashMap<>(kafka.properties());
        properties.replaceAll((name, value) -> {
            if (!Secrets.mayBeIn(name) || value.contains("${") || name.startsWith(PROVIDERS)) {
                return value;
            }
            if (value.equals(inFile.get(name))) {
                return "${" + NAME + ":" + name + "}";
            }
            if (Secrets.isPassword(name)) {
                throw new SetupException("--reread-credentials can't find " + name + " in " + file
                        + "; move it there from -X, with the settings that it needs");
            }
            return value;
        });
        properties.merge(PROVIDERS, NAME, (others, ours) -> others + "," + ours);
        properties.put(PROVIDERS + "." + NAME + ".class", ConfigFileProvider.class.getName());
        properties.put(PROVIDERS + "." + NAME + ".param.file", file.toString());
        return kafka.with(properties);
    }

    private static Map<String, String> read(Path file) {
        Map<String, String> properties = ClientProperties.read(file, "this node's --kafka-config");
        try {
            LibrdkafkaProperties.translate(properties);
        } catch (SetupException e) {
            throw new SetupException(
                    "--reread-credentials needs the whole login in " + file + ": " + e.getMessage(), e);
        }
        return properties;
    }

    @Override
    public void configure(Map<String, ?> parameters) {
        file = Path.of(String.valueOf(parameters.get("file")));
    }

    @Override
    public ConfigData get(String path) {
        return new ConfigData(read(file));
    }

    @Override
    public ConfigData get(String path, Set<String> names) {
        ConfigData found = get(path);
        for (String name : names) {
            if (!found.data().containsKey(name)) {
                throw new SetupException("this node's --kafka-config " + file + " lacks " + name
                        + ", which it had when the job was submitted; put it back, or upgrade the job");
            }
        }
        return found;
    }

    @Override
    public void close() {}
}
