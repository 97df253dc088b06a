package notescaping.cli.command;

import java.util.List;
import notescaping.setup.SetupException;
import notescaping.terminal.InputDecoder;
import notescaping.terminal.OutcomePrinter;
import notescaping.terminal.OutputFormat;
import notescaping.terminal.Terminal;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How outcomes are printed. */
public final class PrintOptions {
    @Mixin
    private OutputFormatOption format;

    @Option(names = "--explain", description = "Print each route as steps under its answer.")
    private boolean explain;

    public OutcomePrinter printer(Terminal terminal, List<String> files, InputDecoder decoder) {
        if (explain && format.value() != OutputFormat.TEXT) {
            throw new SetupException("--explain prints text; for a program, --format json gives each result's route");
        }
        return new OutcomePrinter(terminal, format.value(), explain, files.size() > 1, decoder);
    }
}
