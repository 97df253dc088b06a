package notescaping.job.source;

import static java.util.stream.Collectors.toMap;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import notescaping.job.connector.CheckpointReport;
import org.apache.flink.api.connector.source.SourceEvent;
import org.jspecify.annotations.Nullable;

/** Collects the reports on each checkpoint, until every subtask has solved its records and committed their outputs. */
final class CheckpointReports {
    private final NavigableMap<Long, Map<Sender, CheckpointReport>> byCheckpoint = new TreeMap<>();

    private @Nullable Settled newest;

    private record Sender(CheckpointReport.Stage stage, int subtask) {}

    /** Every record before this checkpoint has a committed outcome, except for parts from these offsets on. */
    record Settled(long checkpoint, Map<Integer, Long> oldestOpenParts) implements SourceEvent {}

    /** A reader's request for the newest {@link Settled} and the solver's layout, which it makes while it takes this checkpoint. */
    record Request(long checkpoint) implements SourceEvent {}

    void add(CheckpointReport report) {
        Map<Sender, CheckpointReport> bySender =
                byCheckpoint.computeIfAbsent(report.checkpoint(), first -> new HashMap<>());
        bySender.put(new Sender(report.stage(), report.subtask()), report);
        Collection<CheckpointReport> reports = bySender.values();
        if (Stream.of(CheckpointReport.Stage.values()).allMatch(stage -> hasAll(reports, stage))) {
            newest = new Settled(
                    report.checkpoint(),
                    reports.stream()
                            .flatMap(each -> each.oldestOpenParts().entrySet().stream())
                            .collect(toMap(Map.Entry::getKey, Map.Entry::getValue, Math::min)));
            byCheckpoint.headMap(report.checkpoint(), true).clear();
        }
    }

    /** The newest checkpoint that has had all its reports. */
    Optional<Settled> newest() {
        return Optional.ofNullable(newest);
    }

    private static boolean hasAll(Collection<CheckpointReport> reports, CheckpointReport.Stage stage) {
        List<CheckpointReport> own =
                reports.stream().filter(report -> report.stage() == stage).toList();
        return !own.isEmpty() && own.size() == own.get(0).parallelism();
    }
}
