package notescaping.job.sink;

import java.util.Collection;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import org.apache.flink.api.connector.sink2.Committer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits the current attempt's transactions when their checkpoint completes. Transactions from restored state are left
 * to {@link TransactionRecovery}.
 */
record OutcomesCommitter(ProducerPool pool, KafkaSettings kafka) implements Committer<AttemptCommittable> {
    private static final Logger LOG = LoggerFactory.getLogger(OutcomesCommitter.class);

    @Override
    public void commit(Collection<CommitRequest<AttemptCommittable>> requests) {
        for (CommitRequest<AttemptCommittable> request : requests) {
            AttemptCommittable transaction = request.getCommittable();
            if (transaction.attempt().equals(pool.attempt())) {
                pool.commit(transaction.transactionalId());
            } else if (transaction.attempt().isEmpty()) {
                commitFormat1(transaction);
            }
        }
    }

    /**
     * State format 1 keeps the producer id only in the committer's state. It has no output offsets, so it can't be
     * mended.
     */
    private void commitFormat1(AttemptCommittable transaction) {
        String id = transaction.transactionalId();
        try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
            if (!TransactionalProducer.commitRestored(admin, id, transaction.producerId(), transaction.epoch())) {
                LOG.error(
                        "Kafka refused to commit {}, and state format 1 does not record its outputs. If it had expired,"
                                + " its outputs are lost: run 'escape audit --repair'",
                        id);
            }
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
