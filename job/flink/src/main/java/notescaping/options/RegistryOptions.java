package notescaping.options;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The schema registry's options, for commands that do not use Kafka. The others get them from {@link KafkaOptions}. */
public final class RegistryOptions {
    private static final String CONFIG = "--kafka-config";

    @Mixin
    private RegistryUrlOption registry = new RegistryUrlOption();

    @Option(
            names = CONFIG,
            paramLabel = "FILE",
            description = "A file of properties, with the schema registry's login.")
    private @Nullable Path configFile;

    /** Returns the options that the environment variables alone give. */
    public static RegistryOptions of(EnvironmentDefaults variables) {
        RegistryOptions options = new RegistryOptions();
        options.registry.url = variables.valueFor(RegistryUrlOption.NAME);
        String file = variables.valueFor(CONFIG);
        options.configFile = file == null ? null : Path.of(file);
        return options;
    }

    public Map<String, String> properties() {
        Map<String, String> properties =
                new HashMap<>(configFile == null ? Map.of() : ClientProperties.read(configFile, CONFIG));
        registry.addTo(properties);
        return properties;
    }
}
