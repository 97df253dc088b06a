package notescaping.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import notescaping.kafka.Cluster;
import notescaping.kafka.KafkaSettings;
import notescaping.record.Origin;
import notescaping.solver.Outcome;
import notescaping.solver.file.CaseFile;
import notescaping.solver.file.Piece;
import notescaping.terminal.Report;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Publishes files, and matches the outcomes that come back to their cases by where each record landed. */
public final class Exchange {
    /** Only so many sends are left unconfirmed, so that a huge file needs no huge heap. */
    private static final int MOST_IN_FLIGHT = 50_000;

    private final KafkaSettings kafka;
    private final Terminal terminal;
    private final Deque<Ticket> unconfirmed = new ArrayDeque<>();
    private final Deque<Ticket> unprinted = new ArrayDeque<>();
    private final Map<Origin, Ticket> byOrigin = new HashMap<>();

    /** One case on its way. */
    private static final class Ticket {
        final Piece piece;
        final List<Origin> origins = new ArrayList<>(1);
        final SortedMap<Integer, StoredResult> results = new TreeMap<>();
        List<Future<RecordMetadata>> sends = List.of();
        Outcome.@Nullable Rejected rejected;

        Ticket(Piece piece) {
            this.piece = piece;
        }

        boolean isAnswered() {
            return rejected != null || results.values().stream().anyMatch(result -> result.count() == results.size());
        }
    }

    public Exchange(KafkaSettings kafka, Terminal terminal) {
        this.kafka = kafka;
        this.terminal = terminal;
    }

    /** Publishes, and reports only the cases that could not even be sent. */
    public void publish(List<CaseFile> files, Report report) {
        try (Cluster cluster = new Cluster(kafka)) {
            long count = send(files, cluster, tickets -> {
                for (Ticket ticket : tickets) {
                    if (ticket.rejected != null) {
                        report.rejected(ticket.piece, ticket.rejected);
                    }
                }
            });
            terminal.say("Published " + count + (count == 1 ? " case" : " cases") + " to " + kafka.casesTopic() + ".");
        }
    }

    /** The watchdog is told how long it has been since the last outcome, and may throw to end the wait. */
    public void publishAndWait(List<CaseFile> files, Report report, Consumer<Duration> watchdog) {
        try (Cluster cluster = new Cluster(kafka);
                TopicReader outcomes = new TopicReader(kafka, IsolationLevel.READ_COMMITTED)) {
            cluster.partitions(kafka.casesTopic());
            List<TopicPartition> partitions = cluster.partitions(kafka.outputTopics());
            outcomes.seek(cluster.endOffsets(partitions, IsolationLevel.READ_COMMITTED));
            send(files, cluster, tickets -> {
                // Every record sent so far is known before any outcome is read, or that would pass for someone else's.
                unprinted.addAll(tickets);
                tickets.forEach(ticket -> ticket.origins.forEach(origin -> byOrigin.put(origin, ticket)));
                receive(outcomes, report, watchdog, MOST_IN_FLIGHT);
            });
            receive(outcomes, report, watchdog, 0);
        }
    }

    /** Hands over the tickets, in order, whenever Kafka has all that were sent. Returns how many cases were sent. */
    private long send(List<CaseFile> files, Cluster cluster, Consumer<List<Ticket>> confirmed) {
        long count = 0;
        try (Publisher publisher = new Publisher(kafka, cluster)) {
            for (CaseFile file : files) {
                for (Piece piece : file) {
                    Ticket ticket = send(piece, publisher);
                    unconfirmed.add(ticket);
                    count += ticket.rejected == null ? 1 : 0;
                    terminal.progress("Published", count);
                    if (unconfirmed.size() >= MOST_IN_FLIGHT) {
                        confirmed.accept(confirmAll(publisher));
                    }
                }
            }
            confirmed.accept(confirmAll(publisher));
        }
        return count;
    }

    private static Ticket send(Piece piece, Publisher publisher) {
        Ticket ticket = new Ticket(piece);
        ticket.rejected = piece.tooLarge().orElse(null);
        if (ticket.rejected == null) {
            ticket.sends = publisher.send(piece.id(), piece.document());
            ticket.rejected = ticket.sends.isEmpty() ? publisher.tooManyParts() : null;
        }
        return ticket;
    }

    private List<Ticket> confirmAll(Publisher publisher) {
        List<Ticket> tickets = List.copyOf(unconfirmed);
        unconfirmed.clear();
        for (Ticket ticket : tickets) {
            ticket.sends.forEach(sent -> ticket.origins.add(publisher.landed(sent)));
            ticket.sends = List.of();
        }
        return tickets;
    }

    private void receive(TopicReader outcomes, Report report, Consumer<Duration> watchdog, int untilLeft) {
        long lastOutcome = System.nanoTime();
        printAnswered(report);
        while (unprinted.size() > untilLeft) {
            terminal.progress("Waiting for outcomes", unprinted.size());
            for (ConsumerRecord<byte[], byte[]> record : outcomes.poll()) {
                lastOutcome = note(record) ? System.nanoTime() : lastOutcome;
            }
            printAnswered(report);
            watchdog.accept(Duration.ofNanos(System.nanoTime() - lastOutcome));
        }
    }

    /** Files an output under its ticket, and says whether it was one of ours. */
    private boolean note(ConsumerRecord<byte[], byte[]> record) {
        if (record.topic().equals(kafka.resultsTopic())) {
            Optional<StoredResult> result = StoredResult.of(record);
            Optional<Ticket> ticket = result.map(found -> byOrigin.get(found.source()));
            ticket.ifPresent(found -> found.results.put(result.orElseThrow().index(), result.orElseThrow()));
            return ticket.isPresent();
        }
        Optional<DeadLetter> letter = DeadLetter.of(record);
        Optional<Ticket> ticket = letter.map(found -> byOrigin.get(found.source()));
        ticket.ifPresent(found -> found.rejected = letter.orElseThrow().rejection());
        return ticket.isPresent();
    }

    private void printAnswered(Report report) {
        int before = unprinted.size();
        while (!unprinted.isEmpty() && unprinted.getFirst().isAnswered()) {
            Ticket ticket = unprinted.removeFirst();
            ticket.origins.forEach(byOrigin::remove);
            if (ticket.rejected != null) {
                report.rejected(ticket.piece, ticket.rejected);
            } else {
                ticket.results.values().forEach(result -> report.solved(ticket.piece, result));
            }
        }
        if (unprinted.size() < before) {
            terminal.flush();
        }
    }
}
