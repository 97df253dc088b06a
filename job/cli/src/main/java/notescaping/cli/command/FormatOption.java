package notescaping.cli.command;

import notescaping.generate.DocumentFormat;
import notescaping.options.ArgumentParsing;
import picocli.CommandLine.Option;

/** The choice between text and JSON output. */
public final class FormatOption {
    @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default), or json: one object a line.")
    private String format = "text";

    public DocumentFormat value() {
        return ArgumentParsing.choice("--format", DocumentFormat.class, format);
    }

    public boolean isJson() {
        return value() == DocumentFormat.JSON;
    }
}
