package notescaping.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Measurements of one thing. */
public final class Samples {
    private final List<Double> values = new ArrayList<>();

    void add(double value) {
        values.add(value);
    }

    double median() {
        return quantile(0.5);
    }

    double quantile(double share) {
        Collections.sort(values);
        return values.get(Math.max(0, (int) Math.ceil(share * values.size()) - 1));
    }
}
