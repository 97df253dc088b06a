package notescaping.solver;

/**
 * A place in a document.
 *
 * @param line counted from 1
 * @param column counted from 1, in characters
 * @param before the printable text just before it on its line
 * @param after the printable text from it on
 */
public record Spot(int line, int column, String before, String after) {}
