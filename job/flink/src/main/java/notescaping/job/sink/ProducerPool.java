package notescaping.job.sink;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.flink.api.connector.sink2.InitContext;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * The transactional producers of one subtask. The writer takes one for each checkpoint's outputs, and the committer
 * frees it by committing them, so there are usually two.
 *
 * <p>Flink gives a sink's writer and committer no way to share an object. They run in one process, so they find the
 * pool in a static map, by the name of their attempt.
 */
final class ProducerPool implements AutoCloseable {
    private static final Map<String, ProducerPool> BY_ATTEMPT = new HashMap<>();

    private final String attempt;
    private final List<TransactionalProducer> all = new ArrayList<>();
    private final Deque<TransactionalProducer> idle = new ArrayDeque<>();
    private final Map<TransactionalProducer, TransactionOffsets> pending = new LinkedHashMap<>();
    private int users;

    private ProducerPool(String attempt) {
        this.attempt = attempt;
    }

    /** Returns this attempt's pool. Its producers are closed once both the writer and the committer have closed it. */
    static ProducerPool open(InitContext context, MetricGroup metrics) {
        // Attempt numbers restart at 0 under a new JobManager. The start of the task's id makes the name unique again.
        String task = metrics.getAllVariables()
                .getOrDefault(
                        "<task_attempt_id>", context.getJobInfo().getJobId().toString());
        String attempt = task.substring(0, 8) + "." + context.getTaskInfo().getAttemptNumber() + "."
                + context.getTaskInfo().getIndexOfThisSubtask();
        synchronized (BY_ATTEMPT) {
            ProducerPool pool = BY_ATTEMPT.computeIfAbsent(attempt, ProducerPool::new);
            pool.users++;
            return pool;
        }
    }

    String attempt() {
        return attempt;
    }

    /** Creates a producer if none is idle. The factory is given a number that is unique in this pool. */
    synchronized void reserve(IntFunction<TransactionalProducer> factory) {
        if (idle.isEmpty()) {
            TransactionalProducer added = factory.apply(all.size());
            all.add(added);
            added.initialize();
            idle.add(added);
        }
    }

    synchronized TransactionalProducer take(IntFunction<TransactionalProducer> factory) {
        reserve(factory);
        return idle.remove();
    }

    /** Marks the producer's transaction as pending. Every checkpoint holds it from now until it is committed. */
    synchronized AttemptCommittable prepare(
            TransactionalProducer producer, Map<TopicPartition, TransactionOffsets.Range> ranges) {
        TransactionOffsets transaction = producer.prepare(ranges);
        pending.put(producer, transaction);
        return new AttemptCommittable(transaction.epoch(), transaction.producerId(), producer.id(), attempt);
    }

    /** Any failure ends the attempt. The restart then finds out whether the transaction was committed. */
    void commit(String transactionalId) {
        TransactionalProducer producer = pendingProducer(transactionalId);
        try {
            producer.commit();
        } catch (KafkaException e) {
            throw new IllegalStateException(
                    (TransactionalProducer.isCommitRefused(e)
                                    ? "Kafka refused to commit " + transactionalId
                                            + ", most likely because it had expired."
                                    : "Could not commit " + transactionalId + ".")
                            + " Nothing is lost: when the job starts again, it commits those outputs or writes them again",
                    e);
        }
        synchronized (this) {
            pending.remove(producer);
            idle.add(producer);
        }
    }

    private synchronized TransactionalProducer pendingProducer(String transactionalId) {
        return pending.keySet().stream()
                .filter(producer -> producer.id().equals(transactionalId))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("No writer in this process has " + transactionalId));
    }

    synchronized WriterState state() {
        return new WriterState(all.stream().map(TransactionalProducer::id).toList(), List.copyOf(pending.values()));
    }

    @Override
    public void close() {
        synchronized (BY_ATTEMPT) {
            if (--users > 0) {
                return;
            }
            BY_ATTEMPT.remove(attempt);
        }
        all.forEach(TransactionalProducer::close);
    }
}
