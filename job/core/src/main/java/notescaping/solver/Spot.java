package notescaping.solver;

/**
 * A position in a document, with the text around it.
 *
 * @param line counted from 1
 * @param column counted from 1, in characters
 * @param before the text just before the position on its line, with control characters escaped
 * @param after the text from the position on, escaped likewise
 */
public record Spot(int line, int column, String before, String after) {}
