package notescaping.job.sink;

import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import notescaping.kafka.KafkaAdmin;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts transactions that other attempts of this group's job left open. An open transaction hides every later output
 * from read-committed consumers.
 *
 * <p>It keeps checking while the writer runs, because a frozen TaskManager can wake at any time, begin a transaction
 * that no checkpoint lists, and die. See RecoveryIT.
 */
final class StaleTransactionAborter implements AutoCloseable {
    private static final int PERIOD_SECONDS = 3;
    private static final Logger LOG = LoggerFactory.getLogger(StaleTransactionAborter.class);

    private final KafkaAdmin admin;
    private final TransactionalIds own;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("escape-stale-transactions"));
    private boolean scheduled;

    /**
     * The first check aborts every other attempt's transactions, whatever its clock said. Later checks spare attempts
     * that started after this one, which is then the stale one itself.
     */
    private volatile long startedBefore = Long.MAX_VALUE;

    StaleTransactionAborter(KafkaAdmin admin, TransactionalIds own) {
        this.admin = admin;
        this.own = own;
    }

    void abortNow() {
        List<String> stale = own.ofOtherAttempts(admin.openTransactions().orElse(List.of()), startedBefore);
        if (!stale.isEmpty()) {
            LOG.info("Aborting {}, which an earlier attempt left open", stale);
            admin.fence(stale);
        }
        startedBefore = own.startTime();
    }

    /** Starts the periodic check, unless it is running already. */
    void keepAborting() {
        if (!scheduled) {
            scheduled = true;
            var unused = thread.scheduleWithFixedDelay(this::tryToAbort, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
        }
    }

    private void tryToAbort() {
        try {
            abortNow();
        } catch (RuntimeException e) {
            if (!thread.isShutdown()) {
                LOG.warn("Could not look for stale transactions, and will try again: {}", e.getMessage());
            }
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
