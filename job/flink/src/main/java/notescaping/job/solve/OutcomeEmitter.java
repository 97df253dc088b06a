package notescaping.job.solve;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import notescaping.job.upload.ClosedUpload;
import notescaping.kafka.OutputTopics;
import notescaping.options.JobSettings;
import notescaping.record.Changelog;
import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import notescaping.record.Part;
import notescaping.record.SourceParts;
import notescaping.record.ValueSolver;
import notescaping.registry.RegistryException;
import notescaping.registry.RegistryRetry;
import notescaping.registry.decode.DecodedValue;
import notescaping.result.ResultEncoder;
import notescaping.solver.ErrorCode;
import notescaping.solver.Outcome;
import notescaping.solver.document.CaseIds;
import notescaping.solver.envelope.CasePointer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Solves a document and emits its results, or a dead letter for each of its records. Every output fits its topic. */
final class OutcomeEmitter {
    private static final Logger LOG = LoggerFactory.getLogger(OutcomeEmitter.class);

    private final ValueSolver solver;
    private final RegistryRetry registry;
    private final OutputTopics topics;
    private final DeadLetterFactory deadLetters;
    private final boolean changelog;
    private final CasePointer pointer;
    private final ResultEncoder encoder;
    private final SolveMetrics metrics;
    private final Consumer<Output> out;

    OutcomeEmitter(
            ValueSolver solver,
            RegistryRetry registry,
            OutputTopics topics,
            JobSettings settings,
            SolveMetrics metrics,
            Consumer<Output> out) {
        this.solver = solver;
        this.registry = registry;
        this.topics = topics;
        this.deadLetters = new DeadLetterFactory(
                topics.deadLetters(),
                topics.deadLetterLimit(),
                settings.reading().maxSize());
        this.changelog = settings.changelog();
        this.pointer = settings.reading().caseAt();
        this.encoder = new ResultEncoder(
                settings.results().format(), settings.results().schemaId());
        this.metrics = metrics;
        this.out = out;
    }

    void answer(KafkaRecord whole) {
        answer(whole.value(), whole, List.of(whole), List.of());
    }

    /** The last three parameters are those of {@link ClosedUpload.Joined}. */
    private void answer(byte @Nullable [] document, KafkaRecord last, List<KafkaRecord> all, List<KafkaRecord> copies) {
        List<KafkaRecord> others = all.size() + copies.size() == 1
                ? List.of()
                : Stream.concat(all.stream(), copies.stream())
                        .filter(part ->
                                !(part.position().equals(last.position()) && Arrays.equals(part.log(), last.log())))
                        .toList();
        ResultFactory results = new ResultFactory(topics, encoder, last, SourceParts.headerFor(last, others));
        DecodedValue decoded = registry.call(() -> solve(document, last));
        Outcome read = decoded.outcome();
        Outcome outcome = results.rejectIfTooLarge(changelog ? Changelog.asRow(read, last.key()) : read);
        if (outcome instanceof Outcome.Solved solved && solved.answers().isEmpty()) {
            out.accept(results.tombstone(null).orElseThrow());
            metrics.countDelete();
        } else if (outcome instanceof Outcome.Solved solved) {
            // Emit them one by one: 100,000 results with their headers might not fit in memory together.
            for (int index = 0; index < solved.answers().size(); index++) {
                out.accept(results.of(solved.answers(), index));
                metrics.count(solved.answers().get(index).solution());
            }
        } else if (outcome instanceof Outcome.Rejected rejected) {
            reject(all, copies, rejected, decoded.json() != null ? decoded.json() : document);
            if (Changelog.concernsRow(read)) {
                withdrawAnswer(last, rejected);
            }
        }
    }

    void close(ClosedUpload upload) {
        if (upload instanceof ClosedUpload.Joined joined) {
            answer(joined.document(), joined.last(), joined.parts(), joined.copies());
        } else if (upload instanceof ClosedUpload.Rejected rejected) {
            reject(rejected.parts(), rejected.copies(), rejected.why(), startOf(rejected.parts()));
        }
    }

    void reject(KafkaRecord record, Outcome.Rejected why) {
        reject(List.of(record), List.of(), why, startOf(List.of(record)));
        withdrawAnswer(record, why);
    }

    /** A row that has become invalid must not keep its old answer. */
    private void withdrawAnswer(KafkaRecord row, Outcome.Rejected why) {
        if (changelog && row.key() != null) {
            new ResultFactory(topics, encoder, row, List.of())
                    .tombstone(why.code())
                    .ifPresent(out);
        }
    }

    /** The start of a document that was not read, which may hold its id; null if only later parts have come. */
    private static byte @Nullable [] startOf(List<KafkaRecord> records) {
        return records.isEmpty()
                        || (Part.of(records.get(0).headers()) instanceof Part.Numbered part && part.number() > 1)
                ? null
                : records.get(0).value();
    }

    private List<String> idsIn(byte @Nullable [] document) {
        try {
            return CaseIds.in(document, pointer);
        } catch (RuntimeException | StackOverflowError e) {
            // The search keeps no state, and the letter matters more than its id.
            LOG.error("Unexpected failure in looking for a rejected case's id", e);
            return List.of();
        }
    }

    private void reject(
            List<KafkaRecord> records, List<KafkaRecord> copies, Outcome.Rejected why, byte @Nullable [] document) {
        List<String> ids = idsIn(document);
        for (int i = 0; i < records.size(); i++) {
            KafkaRecord record = records.get(i);
            out.accept(deadLetters.of(
                    record, why, ids, SourceParts.headerFor(record, i == records.size() - 1 ? copies : List.of())));
            metrics.count(why.code());
        }
    }

    /** Emits nothing, so that a failure of the sink is never caught here and blamed on the record. */
    private DecodedValue solve(byte @Nullable [] document, KafkaRecord last) throws RegistryException {
        long start = System.nanoTime();
        try {
            return solver.decode(document, last);
        } catch (RuntimeException | StackOverflowError e) {
            LOG.error("Unexpected failure on the record at {}; it becomes a dead letter", last.position(), e);
            return new DecodedValue(
                    new Outcome.Rejected(ErrorCode.INTERNAL, "the job failed on this record, and logged why: " + e));
        } finally {
            metrics.solveTook(System.nanoTime() - start);
        }
    }
}
