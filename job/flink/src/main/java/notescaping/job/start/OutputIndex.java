package notescaping.job.start;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import notescaping.job.start.StartingOffsets.Search;
import notescaping.record.DeadLetter;
import notescaping.record.KafkaRecord;
import notescaping.record.Part;
import notescaping.record.StoredResult;
import notescaping.solver.Outcome;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Collects the committed outputs whose source is one partition of the cases topic, to find which records are answered.
 *
 * <p>An output names only a topic and an offset, so it could belong to an earlier topic of the same name. For offsets
 * that the commit metadata does not cover, a fingerprint is kept, to be compared with the record now at that offset.
 */
final class OutputIndex {
    private final Search search;
    private final long base;
    private final long capacity;
    private final BitSet results = new BitSet();
    private final BitSet deadLetters = new BitSet();

    /**
     * For records with only some results so far, the indexes still missing. At-least-once delivery can leave any
     * subset.
     */
    private final Map<Integer, BitSet> missingResults = new HashMap<>();

    private short[] fingerprints = new short[0];
    private long ignored;

    /** It keeps at most {@code capacity} offsets, in a little over two bytes each. */
    OutputIndex(Search search, int capacity) {
        this.search = search;
        this.base = search.from().offset();
        this.capacity = capacity;
    }

    void addDeadLetter(DeadLetter letter, ConsumerRecord<byte[], byte[]> output) {
        int bit = bitOf(letter.source().offset(), output);
        if (bit >= 0 && !isAnswered(bit)) {
            deadLetters.set(bit);
            fingerprints[bit] = OutputFingerprints.ofDeadLetter(letter, output.value());
        }
    }

    void addResult(StoredResult result, ConsumerRecord<byte[], byte[]> output) {
        int bit = bitOf(result.source().offset(), output);
        if (bit < 0 || isAnswered(bit)) {
            return;
        }
        BitSet left = missingResults.computeIfAbsent(bit, first -> {
            BitSet all = new BitSet();
            all.set(1, result.count() + 1);
            return all;
        });
        if (left.get(result.index())) {
            left.clear(result.index());
            fingerprints[bit] = (short) (fingerprints[bit] + OutputFingerprints.ofResult(result));
        }
        if (left.isEmpty()) {
            missingResults.remove(bit);
            results.set(bit);
        }
    }

    private boolean isAnswered(int bit) {
        return results.get(bit) || deadLetters.get(bit);
    }

    /** Returns the offset's index in the bit sets, or -1 if the output is to be ignored. */
    private int bitOf(long offset, ConsumerRecord<?, ?> output) {
        if (offset < base || offset >= search.end()) {
            return -1;
        }
        if (offset - base >= capacity || output.timestamp() < search.from().outputsSince()) {
            ignored++;
            return -1;
        }
        int bit = (int) (offset - base);
        if (bit >= fingerprints.length) {
            fingerprints = Arrays.copyOf(fingerprints, (int) Math.min(capacity, 2L * bit + 1));
        }
        return bit;
    }

    /** How many outputs in the searched range were ignored, for being too old or beyond the capacity. */
    long ignored() {
        return ignored;
    }

    /**
     * Returns the first offset from this one on whose outputs must be checked against its record; -1 if there is none.
     */
    long nextToCheck(long offset) {
        int from = (int) Math.min(capacity, Math.max(offset, search.verifiedBefore()) - base);
        int result = results.nextSetBit(from);
        int letter = deadLetters.nextSetBit(from);
        int next = (result < 0 || letter < 0) ? Math.max(result, letter) : Math.min(result, letter);
        return next < 0 ? -1 : base + next;
    }

    /**
     * Whether the outputs that name this record's offset belong to it. An upload's results are trusted, as one part
     * can't be solved.
     */
    boolean answers(KafkaRecord record, Function<byte @Nullable [], Outcome> solver) {
        int bit = (int) (record.position().offset() - base);
        if (deadLetters.get(bit)) {
            return OutputFingerprints.fitsDeadLetter(fingerprints[bit], record);
        }
        return Part.of(record.headers()) instanceof Part.Numbered
                || OutputFingerprints.fitsResults(fingerprints[bit], record, solver);
    }

    /** Forgets every output that the commit metadata does not cover. */
    void discardUnverified() {
        int from = (int) Math.min(capacity, search.verifiedBefore() - base);
        results.clear(from, Math.max(from, results.length()));
        deadLetters.clear(from, Math.max(from, deadLetters.length()));
    }

    AnsweredOffsets answered() {
        return new AnsweredOffsets(base, results, deadLetters);
    }
}
