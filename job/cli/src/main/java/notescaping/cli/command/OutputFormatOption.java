package notescaping.cli.command;

import notescaping.options.ArgumentParsing;
import notescaping.terminal.OutputFormat;
import picocli.CommandLine.Option;

/** The choice of a format for outcomes. */
public final class OutputFormatOption {
    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text (the default); json, one object a line; or csv.")
    private String format = "text";

    public OutputFormat value() {
        return ArgumentParsing.choice("--format", OutputFormat.class, format);
    }
}
