package notescaping.client.lookup;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.TopicReader;
import notescaping.record.EscapeHeaders;
import notescaping.record.Part;
import notescaping.record.SourceLog;
import notescaping.record.TopicPartitionOffset;
import notescaping.record.ValueSolver;
import notescaping.registry.RegistryException;
import notescaping.registry.decode.DecodedValue;
import notescaping.result.StoredResult;
import notescaping.setup.SetupException;
import notescaping.solver.Building;
import notescaping.solver.Outcome;
import notescaping.solver.Solver;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Reads back from the cases topic the building that a result answers. */
public final class AnsweredCase {
    private AnsweredCase() {}

    /** Returns empty if its record, or a part of its upload, is no longer there. */
    public static Optional<Building> of(ConsumerRecord<byte[], byte[]> output, KafkaAdmin admin, CasePointer pointer) {
        StoredResult result = StoredResult.of(output).orElseThrow();
        TopicPartitionOffset source = result.source();
        Optional<String> topicId =
                admin.describe(source.topic()).map(topic -> topic.topicId().toString());
        boolean otherTopic = EscapeHeaders.text(output.headers(), EscapeHeaders.SOURCE_LOG)
                .flatMap(SourceLog::parse)
                .filter(log -> !topicId.equals(Optional.of(log.topicId())))
                .isPresent();
        if (otherTopic) {
            return Optional.empty();
        }
        try (TopicReader reader = new TopicReader(admin, IsolationLevel.READ_COMMITTED)) {
            return reader.fetch(source)
                    .flatMap(record -> documentOf(record, reader, admin)
                            .map(document -> decoded(document, record, admin, pointer)))
                    .flatMap(document -> buildingIn(document, result, pointer));
        }
    }

    /** The result's record completed its upload, so the other parts came before it: in its partition, or in any without a key. */
    private static Optional<byte[]> documentOf(
            ConsumerRecord<byte[], byte[]> record, TopicReader reader, KafkaAdmin admin) {
        if (!(Part.of(record.headers()) instanceof Part.Numbered last)) {
            return Optional.ofNullable(record.value());
        }
        NavigableMap<Integer, byte[]> parts = new TreeMap<>();
        Part.Name name = last.nameUnder(record.key());
        List<TopicPartition> partitions = admin.partitions(record.topic());
        Map<TopicPartition, Long> first = admin.startOffsets(partitions);
        Map<TopicPartition, Long> to = admin.endOffsets(partitions, IsolationLevel.READ_COMMITTED);
        to.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
        for (long step = last.total(); parts.size() < last.total() && !to.isEmpty(); step *= 4) {
            Map<TopicPartition, Long> from = new HashMap<>(to);
            long back = step;
            from.replaceAll((partition, end) -> Math.max(first.getOrDefault(partition, 0L), end - back));
            Map<Integer, byte[]> older = new HashMap<>();
            reader.read(from, to, other -> {
                if (Part.of(other.headers()) instanceof Part.Numbered part
                        && part.total() == last.total()
                        && part.nameUnder(other.key()).equals(name)) {
                    older.put(part.number(), requireNonNullElse(other.value(), new byte[0]));
                }
            });
            older.forEach(parts::putIfAbsent);
            from.entrySet().removeIf(start -> start.getValue() <= first.getOrDefault(start.getKey(), 0L));
            to = from;
        }
        ByteArrayOutputStream document = new ByteArrayOutputStream();
        parts.values().forEach(document::writeBytes);
        return parts.size() == last.total() ? Optional.of(document.toByteArray()) : Optional.empty();
    }

    private static byte[] decoded(
            byte[] document, ConsumerRecord<byte[], byte[]> record, KafkaAdmin admin, CasePointer pointer) {
        try {
            DecodedValue decoded = new ValueSolver(admin.kafka().properties(), ReadOptions.ofAnySize(pointer))
                    .read(document, List.of(record.headers().toArray()), record.topic());
            if (decoded.outcome() instanceof Outcome.Rejected rejected) {
                throw new SetupException("can't read the case at " + TopicPartitionOffset.of(record)
                        + " as the job did: " + rejected.message());
            }
            return requireNonNullElse(decoded.json(), document);
        } catch (RegistryException e) {
            throw new SetupException(String.valueOf(e.getMessage()), e);
        }
    }

    /** An older result does not name its topic, so the id and the answer must show that this is its record. */
    private static Optional<Building> buildingIn(byte[] document, StoredResult result, CasePointer pointer) {
        Solver solver = new Solver(Limits.LARGEST_MAX_SIZE, pointer.text());
        Outcome outcome = solver.solve(document);
        if (outcome instanceof Outcome.Solved solved
                && solved.answers().size() == result.count()
                && !requireNonNullElse(solved.answers().get(result.index() - 1).id(), result.id())
                        .equals(result.id())) {
            return Optional.empty();
        }
        List<Building> buildings = solver.read(document);
        return Optional.of(buildings)
                .filter(all -> all.size() == result.count())
                .map(all -> all.get(result.index() - 1))
                .filter(building -> solver.solve(building).answer().equals(result.answer()));
    }
}
