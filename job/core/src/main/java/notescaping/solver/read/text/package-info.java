/** Reads contest text: numbers separated by white space. */
@NullMarked
package notescaping.solver.read.text;

import org.jspecify.annotations.NullMarked;
