package notescaping.cli;

import picocli.CommandLine.Command;

/** Groups the commands that work on dead letters. */
@Command(
        name = "dead-letters",
        description = "Look at rejected records, and send them in again.",
        subcommands = {ListCommand.class, ShowCommand.class, ReplayCommand.class})
final class DeadLettersCommand {}
