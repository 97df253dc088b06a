package notescaping.cli.letters;

import picocli.CommandLine.Command;

/** Groups the commands that work on dead letters. */
@Command(
        name = "dead-letters",
        description = "Look at rejected records, mend them, and send them in again.",
        footer = "  escape dead-letters list --summary",
        subcommands = {
            ListCommand.class,
            ShowCommand.class,
            ExportCommand.class,
            ReplayCommand.class,
            DismissCommand.class
        })
public final class DeadLettersCommand {}
