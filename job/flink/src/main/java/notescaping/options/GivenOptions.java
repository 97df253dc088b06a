package notescaping.options;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.flink.configuration.GlobalConfiguration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The options that a command was given, typed or by variable, as text. A job shows them among its labels, so that an
 * upgrade can keep them.
 *
 * @param values by the option's name without dashes, such as max-size; for -X and -D by "X.name" and "D.name"
 */
public record GivenOptions(SortedMap<String, String> values) implements Serializable {
    /** What Flink's web UI shows for a secret too. */
    private static final String HIDDEN = GlobalConfiguration.HIDDEN_CONTENT;

    /** The options that say how to start one job, and what cluster to ask, rather than what the job does. */
    private static final Pattern OF_ONE_START =
            Pattern.compile("upgrade|savepoint-dir|from-savepoint|start-from|timeout"
                    + "|skip-checks|flink|D\\.(rest|security\\.ssl|execution\\.state-recovery)\\..*");

    public static GivenOptions of(Map<String, String> values) {
        return new GivenOptions(Collections.unmodifiableSortedMap(new TreeMap<>(values)));
    }

    /** The options on the command line. */
    public static GivenOptions typedFor(CommandSpec command) {
        Map<String, String> typed = new HashMap<>();
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            String name = option.longestName().replaceFirst("^-+", "");
            if (option.isMultiValue()) {
                for (String setting : option.originalStringValues()) {
                    String[] pair = setting.split("=", 2);
                    typed.put(name + "." + pair[0].strip(), pair.length == 2 ? pair[1] : "");
                }
            } else {
                typed.put(name, text(option));
            }
        }
        return of(typed);
    }

    /** The options on the command line, and those that variables supply. */
    public static GivenOptions to(CommandSpec command) {
        Map<String, String> supplied = new HashMap<>();
        if (command.defaultValueProvider() instanceof EnvironmentDefaults variables) {
            command.options().stream()
                    .filter(option -> variables.defaultValue(option) != null)
                    .forEach(option -> supplied.put(option.longestName().substring(2), text(option)));
        }
        return typedFor(command).over(of(supplied));
    }

    private static String text(OptionSpec option) {
        Object value = option.getValue();
        return String.valueOf(value instanceof Path file ? file.toAbsolutePath() : value);
    }

    /** Returns these options, and those of the others that they lack. */
    public GivenOptions over(GivenOptions others) {
        Map<String, String> all = new HashMap<>(others.values);
        all.putAll(values);
        return of(all);
    }

    public GivenOptions only(Predicate<String> names) {
        Map<String, String> some = new HashMap<>(values);
        some.keySet().removeIf(names.negate());
        return of(some);
    }

    /** The options that describe the job, and so outlast an upgrade. */
    public GivenOptions lasting() {
        return only(OF_ONE_START.asMatchPredicate().negate());
    }

    /** Returns these options with a placeholder for each value that may be a secret. */
    public GivenOptions hidden() {
        Map<String, String> shown = new HashMap<>(values);
        shown.replaceAll((name, value) -> maySecret(name, value) ? HIDDEN : value);
        return of(shown);
    }

    private static boolean maySecret(String name, String value) {
        return name.startsWith("X.")
                ? Secrets.mayBeIn(name.substring(2))
                : name.startsWith("D.")
                        && (GlobalConfiguration.isSensitive(name)
                                || name.endsWith("key")
                                || value.matches("(?is).*(password|secret|token)\\w*=.*"));
    }

    public boolean isHidden(String name) {
        return HIDDEN.equals(values.get(name));
    }

    /** The option as it is typed: "--max-size", or "-X linger.ms". */
    public static String spelled(String name) {
        return isSetting(name) ? "-" + name.replaceFirst("\\.", " ") : "--" + name;
    }

    public static boolean isSetting(String name) {
        return name.startsWith("X.") || name.startsWith("D.");
    }

    /** One argument for each option. */
    public List<String> arguments() {
        return values.entrySet().stream()
                .map(each -> spelled(each.getKey()).replaceFirst(" ", "") + "=" + each.getValue())
                .toList();
    }

    /** Leaves out the values, which may be secrets. */
    @Override
    public String toString() {
        return values.keySet().toString();
    }
}
