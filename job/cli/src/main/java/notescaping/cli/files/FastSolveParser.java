package notescaping.cli.files;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import notescaping.options.EnvironmentDefaults;
import notescaping.options.RegistryOptions;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.rules.Limits;
import notescaping.terminal.InputDecoder;
import notescaping.terminal.OutcomePrinter;
import notescaping.terminal.OutputFormat;
import notescaping.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/**
 * Parses the common forms of {@code escape solve} without picocli, which takes longer to set up than starting Java and
 * solving a full-size case together. Any other arguments, and all mistakes, are left to picocli.
 */
public final class FastSolveParser {
    private final List<String> files = new ArrayList<>();
    private final Map<String, String> options = new HashMap<>();

    private FastSolveParser() {}

    public static @Nullable FastSolveParser of(String... args) {
        if (args.length == 0 || !args[0].equals("solve")) {
            return null;
        }
        FastSolveParser parser = new FastSolveParser();
        Deque<String> left = new ArrayDeque<>(List.of(args).subList(1, args.length));
        while (!left.isEmpty()) {
            String word = left.removeFirst();
            if (word.equals("-") || !word.startsWith("-")) {
                parser.files.add(word);
            } else if (!parser.take(word, left)) {
                return null;
            }
        }
        return parser.isJson() && parser.explains() ? null : parser;
    }

    private boolean take(String word, Deque<String> left) {
        int equals = word.indexOf('=');
        String name = equals < 0 ? word : word.substring(0, equals);
        String value = equals >= 0
                ? word.substring(equals + 1)
                : name.equals("--explain") || left.isEmpty() ? "" : left.removeFirst();
        boolean valid =
                switch (name) {
                    case "--explain" -> equals < 0;
                    case "--format" -> value.equals("text") || value.equals("json");
                    case "--max-size" -> isSize(value);
                    default -> false;
                };
        return valid && options.put(name, value) == null;
    }

    private static boolean isSize(String value) {
        try {
            return Integer.parseInt(value) >= 2 && Integer.parseInt(value) <= Limits.LARGEST_MAX_SIZE;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    private boolean isJson() {
        return "json".equals(options.get("--format"));
    }

    private boolean explains() {
        return options.containsKey("--explain");
    }

    public int run(Terminal terminal, Map<String, String> variables) {
        String size = options.get("--max-size");
        ReadOptions reading =
                size == null ? ReadOptions.DEFAULT : new ReadOptions(Integer.parseInt(size), CasePointer.NONE);
        InputDecoder decoder = new InputDecoder(
                () -> RegistryOptions.of(new EnvironmentDefaults(variables)).properties(), reading);
        return SolveCommand.solve(
                terminal,
                files,
                reading,
                decoder,
                new OutcomePrinter(
                        terminal,
                        isJson() ? OutputFormat.JSON : OutputFormat.TEXT,
                        explains(),
                        files.size() > 1,
                        decoder));
    }
}
