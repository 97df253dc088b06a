/** The escape command. Start at {@link notescaping.cli.Main}. Not an API: its interface is its command line. */
@NullMarked
package notescaping.cli;

import org.jspecify.annotations.NullMarked;
