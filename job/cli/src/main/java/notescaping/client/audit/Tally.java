package notescaping.client.audit;

import java.util.BitSet;
import notescaping.client.StoredResult;

/** The outputs that name one input record as their source. */
final class Tally {
    private final BitSet indexes = new BitSet(1);
    private int count;
    private int results;
    private int deadLetters;

    void add(StoredResult result) {
        count = result.count();
        results++;
        indexes.set(Math.max(0, Math.min(result.index(), 1 << 20)));
    }

    void addDeadLetter() {
        deadLetters++;
    }

    boolean hasResults() {
        return results > 0;
    }

    Findings.Verdict verdict() {
        if (results > indexes.cardinality() || deadLetters + Math.min(1, results) > 1) {
            return Findings.Verdict.REPEATED;
        }
        return results < count ? Findings.Verdict.PARTIAL : Findings.Verdict.ANSWERED;
    }
}
