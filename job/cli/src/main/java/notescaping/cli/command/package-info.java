/** The interface of every subcommand, and the options that several share. */
@NullMarked
package notescaping.cli.command;

import org.jspecify.annotations.NullMarked;
