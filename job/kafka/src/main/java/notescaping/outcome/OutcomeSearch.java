package notescaping.outcome;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.LeaderClient;
import notescaping.kafka.TopicIds;
import notescaping.kafka.TopicReader;
import notescaping.outcome.OutcomeQuery.Owner;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.SourceLog;
import notescaping.record.SourceParts;
import notescaping.record.TopicPartitionOffset;
import notescaping.result.StoredResult;
import notescaping.result.Tombstone;
import notescaping.solver.Outcome;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** Reads the output topics to find the outcomes of records, for the audit and for a start with no state alike. */
public final class OutcomeSearch {
    private final KafkaAdmin admin;
    private final TopicIds topics;
    private final BiFunction<byte[], List<Header>, Optional<Outcome>> solver;
    private final Consumer<String> warn;
    private final OutcomeTable outcomes = new OutcomeTable();
    private final Map<Integer, OutcomeQuery> queries = new HashMap<>();
    private final Map<String, Optional<SourceLog>> ownLogs = new HashMap<>();

    /** Only {@link UnmarkedOutputs} needs the solver. It may return empty for a value that it can't read. */
    public OutcomeSearch(
            KafkaAdmin admin,
            TopicIds topics,
            BiFunction<byte[], List<Header>, Optional<Outcome>> solver,
            Consumer<String> warn) {
        this.admin = admin;
        this.topics = topics;
        this.solver = solver;
        this.warn = warn;
    }

    /** Runs the search, once. {@code each} sees every output that is read. */
    public OutcomeTable find(List<OutcomeQuery> wanted, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        wanted.forEach(query -> queries.put(query.partition().partition(), query));
        long since = wanted.stream().mapToLong(OutcomeQuery::outputsSince).min().orElseThrow();
        List<TopicPartition> partitions = admin.existingPartitions(admin.kafka().outputTopics());
        Map<TopicPartition, Long> from =
                since > 0 ? admin.offsetsAt(partitions, since) : admin.startOffsets(partitions);
        Map<TopicPartition, Long> to = admin.endOffsets(partitions, IsolationLevel.READ_COMMITTED);
        if (from.equals(to)) {
            return outcomes;
        }
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED);
                TopicReader lookups = new TopicReader(admin, IsolationLevel.READ_COMMITTED);
                LeaderClient leaders = new LeaderClient(admin)) {
            CasesLog cases = new CasesLog(lookups, leaders);
            UnmarkedOutputs unmarked = new UnmarkedOutputs(
                    outcomes,
                    solver,
                    position -> KafkaRecord.of(lookups.fetch(position).orElseThrow(), null));
            reader.read(from, to, output -> {
                add(output, cases, unmarked);
                each.accept(output);
            });
            if (!unmarked.isEmpty()) {
                wanted.forEach(query -> reader.read(
                        startOf(query), endOf(query), record -> unmarked.compare(KafkaRecord.of(record, null))));
                unmarked.finish(wanted, warn);
            }
        }
        return outcomes;
    }

    private void add(ConsumerRecord<byte[], byte[]> output, CasesLog cases, UnmarkedOutputs unmarked) {
        List<TopicPartitionOffset> parts = SourceParts.in(
                output.headers(),
                admin.kafka().casesTopic(),
                (part, epoch) -> isWanted(part, output) && (epoch < 0 || part.offset() < cases.epochEnd(part, epoch)));
        // An upload's outputs count even if their source is not wanted, as its other parts may be.
        if (output.topic().equals(admin.kafka().resultsTopic())) {
            Tombstone.deletedBy(output)
                    .filter(source -> ownerOf(output, source, false, cases).isRecord())
                    .ifPresent(outcomes::addTombstone);
            StoredResult.of(output).ifPresent(result -> {
                switch (ownerOf(output, result.source(), result.count() > 1 || !parts.isEmpty(), cases)) {
                    case RECORD -> outcomes.add(result, parts);
                    case RECORD_BY_METADATA -> unmarked.addTrusted(result);
                    case UNKNOWN -> unmarked.add(result);
                    case OTHER -> {}
                }
            });
        } else {
            DeadLetter.of(output).ifPresent(letter -> {
                switch (ownerOf(output, letter.source(), !parts.isEmpty(), cases)) {
                    case RECORD -> {
                        outcomes.addDeadLetter(letter.source());
                        parts.forEach(outcomes::addShareOfLetter);
                    }
                    case RECORD_BY_METADATA -> outcomes.addDeadLetter(letter.source());
                    case UNKNOWN -> unmarked.add(letter, output.value());
                    case OTHER -> {}
                }
            });
        }
    }

    private boolean isWanted(TopicPartitionOffset record, ConsumerRecord<?, ?> output) {
        OutcomeQuery query = queries.get(record.partition());
        return query != null && query.covers(record.offset()) && output.timestamp() >= query.outputsSince();
    }

    private Owner ownerOf(
            ConsumerRecord<byte[], byte[]> output, TopicPartitionOffset source, boolean mayHaveParts, CasesLog cases) {
        if (!source.topic().equals(admin.kafka().casesTopic()) || source.partition() >= topics.partitions()) {
            return Owner.OTHER;
        }
        boolean wanted = isWanted(source, output);
        Optional<SourceLog> log = EscapeHeaders.text(output.headers(), EscapeHeaders.SOURCE_LOG)
                .flatMap(text -> ownLogs.computeIfAbsent(text, this::inThisCluster));
        OutcomeQuery query = queries.get(source.partition());
        if (log.isPresent() && (wanted || (mayHaveParts && (query == null || source.offset() < query.from())))) {
            return OutcomeQuery.ownerOf(
                    source.offset(), log.get(), topics.cases(), epoch -> cases.epochEnd(source, epoch));
        }
        return wanted && query != null
                ? query.ownerOf(source.offset(), output.timestamp(), () -> cases.firstRecordTime(query))
                : Owner.OTHER;
    }

    private Optional<SourceLog> inThisCluster(String header) {
        return SourceLog.parse(header).filter(log -> log.cluster().equals(SourceLog.hashOf(topics.cluster())));
    }

    private Map<TopicPartition, Long> startOf(OutcomeQuery query) {
        Map<TopicPartition, Long> start = new HashMap<>(admin.startOffsets(List.of(query.partition())));
        start.merge(query.partition(), query.from(), Math::max);
        return start;
    }

    private Map<TopicPartition, Long> endOf(OutcomeQuery query) {
        Map<TopicPartition, Long> end =
                new HashMap<>(admin.endOffsets(List.of(query.partition()), IsolationLevel.READ_COMMITTED));
        end.merge(query.partition(), query.to(), Math::min);
        return end;
    }

    /** Looks up facts about the cases topic while the outputs are being read, each only once. */
    private final class CasesLog {
        private final TopicReader reader;
        private final LeaderClient leaders;
        private final Map<List<Integer>, Long> epochEnds = new HashMap<>();
        private final Map<Integer, Long> firstRecordTimes = new HashMap<>();

        CasesLog(TopicReader reader, LeaderClient leaders) {
            this.reader = reader;
            this.leaders = leaders;
        }

        /** For an epoch that its log never had, a leader names an earlier one. One that it can't tell about counts as whole. */
        long epochEnd(TopicPartitionOffset source, int epoch) {
            return epochEnds.computeIfAbsent(
                    List.of(source.partition(), epoch),
                    first -> leaders.endOfEpoch(source.topicPartition(), epoch)
                            .map(end -> end.leaderEpoch().orElse(epoch) < epoch ? 0 : end.offset())
                            .orElse(Long.MAX_VALUE));
        }

        /** A timestamp in the future says only that the producer's clock is ahead, so it rules nothing out. */
        long firstRecordTime(OutcomeQuery query) {
            return firstRecordTimes.computeIfAbsent(
                    query.partition().partition(),
                    first -> reader.firstTimes(startOf(query), endOf(query)).values().stream()
                            .map(Instant::toEpochMilli)
                            .filter(time -> time <= System.currentTimeMillis())
                            .findFirst()
                            .orElse(0L));
        }
    }
}
