/** What both notations share: encodings, numbers, positions and refusals. */
@NullMarked
package notescaping.solver.read;

import org.jspecify.annotations.NullMarked;
