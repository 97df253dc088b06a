/** The commands: each parses, calls and prints. Start at {@link notescaping.cli.Main}. */
@NullMarked
package notescaping.cli;

import org.jspecify.annotations.NullMarked;
