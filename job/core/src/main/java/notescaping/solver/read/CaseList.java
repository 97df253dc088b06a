package notescaping.solver.read;

import java.util.List;
import java.util.function.Supplier;
import notescaping.solver.rules.Limits;

/** Joins the cases of a document that come from several places in it. */
public final class CaseList {
    private CaseList() {}

    public static <T> void addAll(List<T> cases, List<T> more) {
        if (cases.size() + more.size() > Limits.CASES) {
            throw Refusal.tooManyCases();
        }
        cases.addAll(more);
    }

    /** Reads cases that follow this many others, so that a fault in one has its number in the whole. */
    public static <T> List<T> after(int others, Supplier<List<T>> reading) {
        try {
            return reading.get();
        } catch (Refusal refusal) {
            Where where = refusal.where();
            throw where.caseNumber() == 0
                    ? refusal
                    : refusal.movedTo(
                            new Where(where.caseNumber() + others, where.owner(), where.spot(), where.spelled()));
        }
    }
}
