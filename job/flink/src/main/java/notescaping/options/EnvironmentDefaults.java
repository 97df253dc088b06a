package notescaping.options;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Supplies defaults for the connection options from environment variables, such as ESCAPE_GROUP_ID for --group-id. */
public final class EnvironmentDefaults implements IDefaultValueProvider {
    private static final Set<String> OPTIONS = Set.of(
            "--bootstrap-servers",
            "--cases-topic",
            "--results-topic",
            "--dead-letters-topic",
            "--group-id",
            "--kafka-config",
            "--schema-registry",
            "--flink");

    private final Map<String, String> variables;

    public EnvironmentDefaults(Map<String, String> variables) {
        this.variables = variables;
    }

    static String variableFor(String option) {
        return "ESCAPE_" + option.substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    }

    /** An empty variable counts as unset. */
    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option) || !OPTIONS.contains(option.longestName())) {
            return null;
        }
        return valueFor(option.longestName());
    }

    @Nullable
    String valueFor(String option) {
        String value = variables.getOrDefault(variableFor(option), "");
        return value.isBlank() ? null : value.strip();
    }
}
