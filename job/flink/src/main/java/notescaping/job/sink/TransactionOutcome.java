package notescaping.job.sink;

import java.util.Iterator;
import org.apache.kafka.common.record.ControlRecordType;
import org.apache.kafka.common.record.RecordBatch;

/** How a transaction ended, as the log of one of its partitions shows. */
enum TransactionOutcome {
    COMMITTED,
    ABORTED,
    /** The log ends before the marker that ends the transaction. */
    OPEN,
    /** Its outputs are no longer in the log: retention has removed them, or their topic was recreated. */
    UNKNOWN;

    /**
     * Finds the producer's first control marker after the outputs. A producer has only one transaction open at a time,
     * so that marker ended this one.
     *
     * @param log the partition's batches, starting with the one that holds {@code lastOffset}
     */
    static TransactionOutcome of(TransactionOffsets transaction, long lastOffset, Iterator<? extends RecordBatch> log) {
        RecordBatch last = log.hasNext() ? log.next() : null;
        if (last == null || last.baseOffset() > lastOffset || !holdsOutputs(last, transaction)) {
            return UNKNOWN;
        }
        while (log.hasNext()) {
            RecordBatch batch = log.next();
            if (batch.isControlBatch() && batch.producerId() == transaction.producerId()) {
                return ControlRecordType.parse(batch.iterator().next().key()) == ControlRecordType.COMMIT
                        ? COMMITTED
                        : ABORTED;
            }
        }
        return OPEN;
    }

    static boolean holdsOutputs(RecordBatch batch, TransactionOffsets transaction) {
        return !batch.isControlBatch()
                && batch.producerId() == transaction.producerId()
                && batch.producerEpoch() == transaction.epoch();
    }
}
