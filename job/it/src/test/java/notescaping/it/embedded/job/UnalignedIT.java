package notescaping.it.embedded.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import notescaping.it.embedded.SharedCluster;
import notescaping.it.embedded.TestJob;
import notescaping.it.embedded.Topics;
import notescaping.job.EscapeJob;
import notescaping.job.solve.SolveOperator;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import org.junit.jupiter.api.Test;

class UnalignedIT {
    /** Slow enough that records queue in the shuffle, where an unaligned checkpoint would overtake them. */
    private static final class Slow extends SolveOperator {
        private static final long serialVersionUID = 1L;

        Slow(JobSettings settings) {
            super(settings, EscapeJob.UPLOAD_STATE);
        }

        @Override
        protected void process(KafkaRecord record) throws Exception {
            LockSupport.parkNanos(10_000_000);
            super.process(record);
        }
    }

    @Test
    void theGroupsOffsetsNeverPassARecordThatIsStillInFlight() throws Exception {
        Map<String, String> unaligned = Map.of("execution.checkpointing.unaligned.enabled", "true");
        try (Topics topics = Topics.created(1, Topics.STOCK_LIMIT)) {
            topics.sendGaining(1, 600);
            try (TestJob job = new TestJob(SharedCluster.FLINK, unaligned, Slow::new, topics.with())) {
                topics.awaitGroupAt(600);

                assertThat(topics.written()).isGreaterThanOrEqualTo(600);
            }
        }
    }
}
