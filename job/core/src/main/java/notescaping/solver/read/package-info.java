/** What the JSON and text readers share: encodings, numbers, line counting and faults. */
@NullMarked
package notescaping.solver.read;

import org.jspecify.annotations.NullMarked;
