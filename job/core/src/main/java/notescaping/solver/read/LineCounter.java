package notescaping.solver.read;

/**
 * Converts byte offsets in a text to lines and columns. It moves only forward, and each move costs only its distance.
 */
public final class LineCounter {
    private final ByteText text;
    private int offset;
    private int lineStart;
    private int line = 1;
    private int column = 1;

    public LineCounter(ByteText text) {
        this.text = text;
        this.offset = text.start();
        this.lineStart = text.start();
    }

    public void advanceTo(int target) {
        for (; offset < target; offset++) {
            int b = text.at(offset);
            if (b == '\n' || (b == '\r' && text.at(offset + 1) != '\n')) {
                line++;
                column = 1;
                lineStart = offset + 1;
            } else if ((b & 0xC0) != 0x80) {
                column++;
            }
        }
    }

    public int offset() {
        return offset;
    }

    int lineStart() {
        return lineStart;
    }

    public int line() {
        return line;
    }

    public int column() {
        return column;
    }
}
