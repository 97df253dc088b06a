package notescaping.route;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import notescaping.printable.Printable;

/** Writes SVG elements. All text goes through {@link #escaped}. */
final class Svg {
    /** The approximate width of a character at the picture's font size. */
    static final double CHARACTER = 7.6;

    private final StringBuilder out = new StringBuilder();
    private final List<Box> labels = new ArrayList<>();

    /** A point of the picture. */
    record Point(double x, double y) {
        Point toward(Point other, double share) {
            return new Point(x + (other.x - x) * share, y + (other.y - y) * share);
        }

        Point plus(double right, double down) {
            return new Point(x + right, y + down);
        }

        double distanceTo(Point other) {
            return Math.hypot(other.x - x, other.y - y);
        }
    }

    private record Box(Point centre, double width) {
        boolean overlaps(Box other) {
            return Math.abs(centre.x() - other.centre.x()) < (width + other.width) / 2 + 2
                    && Math.abs(centre.y() - other.centre.y()) < 19;
        }
    }

    void raw(String markup, Object... values) {
        out.append(String.format(Locale.ROOT, markup, values)).append('\n');
    }

    void line(String style, Point from, Point to) {
        raw("<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", style, from.x(), from.y(), to.x(), to.y());
    }

    /** Draws an arrow that stops short of its end, so that the head does not cover the room's dot. */
    void arrow(String style, Point from, Point to) {
        line(style, from, to.toward(from, 10 / from.distanceTo(to)));
    }

    void rect(String style, Point corner, double width, double height) {
        raw(
                "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"5\"/>",
                style, corner.x(), corner.y(), width, height);
    }

    void dot(String style, Point centre, double radius) {
        raw("<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>", style, centre.x(), centre.y(), radius);
    }

    void text(String style, Point at, Object text) {
        raw(
                "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>",
                style, at.x(), at.y() + 4.5, escaped(text.toString()));
    }

    /** Draws a boxed label at the first candidate point where it overlaps no other label. */
    void label(String style, List<Point> candidates, String text) {
        double width = text.length() * CHARACTER + 10;
        Box box = candidates.stream()
                .map(point -> new Box(point, width))
                .filter(candidate -> labels.stream().noneMatch(candidate::overlaps))
                .findFirst()
                .orElse(new Box(candidates.get(0), width));
        labels.add(box);
        rect(style + "-box", box.centre().plus(-width / 2, -9), width, 18);
        text("middle " + style + "-text", box.centre(), text);
    }

    static String escaped(String text) {
        return Printable.of(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
