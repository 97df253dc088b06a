package notescaping.options;

import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;

/** Tells which client properties may hold a secret. One that is unknown here may be a plugin's, so it counts as one. */
final class Secrets {
    private static final Map<String, ConfigDef.Type> KAFKAS = Stream.of(
                    ConsumerConfig.configDef(), ProducerConfig.configDef(), AdminClientConfig.configDef())
            .flatMap(client -> client.configKeys().values().stream())
            .collect(Collectors.toMap(key -> key.name, key -> key.type, (first, same) -> first));

    /** The job's own properties, which it reads with no config provider. */
    private static final Pattern OURS = Pattern.compile(
            "client\\.id\\.prefix|max\\.message\\.bytes|partition\\.discovery\\.interval\\.ms|register\\.\\w+\\.metrics|apicurio\\.registry\\.use-id|schema\\.registry\\.(api|http\\..*)");

    private Secrets() {}

    static boolean mayBeIn(String property) {
        return KAFKAS.containsKey(property)
                ? isPassword(property)
                : !OURS.matcher(property).matches();
    }

    static boolean isPassword(String property) {
        return KAFKAS.get(property) == ConfigDef.Type.PASSWORD
                || property.matches(".*(password|secret|auth\\.token|user\\.info)");
    }
}
