package notescaping.bench;

import java.util.Locale;
import notescaping.generate.Shape;

/** Prints Markdown tables, a row as soon as it is measured. */
final class Table {
    private Table() {}

    static void start(String... columns) {
        System.out.printf("%n| %s |%n|%s%n", String.join(" | ", columns), "---|".repeat(columns.length));
    }

    static void row(String... cells) {
        System.out.printf("| %s |%n", String.join(" | ", cells));
    }

    static String number(double value, String unit) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value) + unit;
    }

    static String ratio(double value, double baseline) {
        return number(value / baseline, "×");
    }

    static String name(Shape shape) {
        return shape.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
