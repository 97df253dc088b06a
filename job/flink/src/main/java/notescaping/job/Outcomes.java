package notescaping.job;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a document into its results, or its records into dead letters. Everything it emits fits its topic. */
final class Outcomes {
    private static final Logger LOG = LoggerFactory.getLogger(Outcomes.class);

    private final Function<byte @Nullable [], Outcome> solver;
    private final Results results;
    private final DeadLetters deadLetters;
    private final SolveMetrics metrics;
    private final Consumer<KafkaRecord> out;

    Outcomes(
            Function<byte @Nullable [], Outcome> solver,
            OutputTopics topics,
            SolveMetrics metrics,
            Consumer<KafkaRecord> out) {
        this.solver = solver;
        this.results = new Results(topics.results(), topics.resultLimit());
        this.deadLetters = new DeadLetters(topics.deadLetters(), topics.deadLetterLimit());
        this.metrics = metrics;
        this.out = out;
    }

    /**
     * @param last the record that the results name as their source
     * @param all the records that make up the document, each of which gets a dead letter if it is bad
     */
    void answer(byte @Nullable [] document, KafkaRecord last, List<KafkaRecord> all) {
        Outcome outcome = solve(document, last);
        if (outcome instanceof Outcome.Solved solved) {
            // One at a time: 100,000 results with their headers need not fit in memory together.
            for (int index = 0; index < solved.answers().size(); index++) {
                out.accept(results.of(last, solved.answers(), index));
                metrics.count(solved.answers().get(index).solution());
            }
        } else if (outcome instanceof Outcome.Rejected rejected) {
            all.forEach(record -> reject(record, rejected));
        }
    }

    void reject(KafkaRecord record, Outcome.Rejected why) {
        out.accept(deadLetters.of(record, why));
        metrics.count(why.code());
    }

    /** Nothing is emitted in here: a failure of the sink must fail the job, not pass for a fault of the record. */
    private Outcome solve(byte @Nullable [] document, KafkaRecord last) {
        long start = System.nanoTime();
        try {
            Outcome outcome = solver.apply(document);
            return outcome instanceof Outcome.Solved solved && !results.allFit(last, solved.answers())
                    ? results.tooLarge()
                    : outcome;
        } catch (RuntimeException | StackOverflowError e) {
            LOG.error("Unexpected failure on the record at {}; it becomes a dead letter", last.origin(), e);
            return new Outcome.Rejected(ErrorCode.INTERNAL, "the job failed on this record, and logged why: " + e);
        } finally {
            metrics.solveTook(System.nanoTime() - start);
        }
    }
}
