/**
 * The command line. Its commands, in the packages below, each parse, call and print. Start at
 * {@link notescaping.cli.Main}.
 */
@NullMarked
package notescaping.cli;

import org.jspecify.annotations.NullMarked;
