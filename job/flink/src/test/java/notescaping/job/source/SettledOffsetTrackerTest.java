package notescaping.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import notescaping.job.start.CasesSplit;
import notescaping.kafka.PartitionLineage;
import notescaping.kafka.SettledOffset;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class SettledOffsetTrackerTest {
    private static final long INTERVAL = 60_000;
    private static final CasesSplit START =
            CasesSplit.startingAt(new TopicPartition("cases", 0), 0, PartitionLineage.UNKNOWN, 7);

    /** Checkpoint n is taken at offset n, after n intervals. */
    private static SettledOffset snapshot(SettledOffsetTracker tracker, long checkpoint) {
        return tracker.snapshot(checkpoint, List.of(START.at(checkpoint, Optional.empty())), checkpoint * INTERVAL)
                .get(0)
                .settled();
    }

    @Test
    void theSettledOffsetTrailsByTwoCheckpointsAndItsTimeAllowsForClocks() {
        SettledOffsetTracker tracker = new SettledOffsetTracker();
        List<SettledOffset> settled = new ArrayList<>();
        for (int checkpoint = 1; checkpoint <= 3; checkpoint++) {
            settled.add(snapshot(tracker, checkpoint));
            tracker.complete(checkpoint);
        }

        assertThat(settled)
                .containsExactly(
                        START.settled(),
                        START.settled(),
                        new SettledOffset(1, INTERVAL - SettledOffsetTracker.CLOCK_SKEW_MILLIS));
    }

    /** Checkpoints overlap and fail, and the committer is notified of each as late as possible. */
    @Test
    void nothingIsCalledSettledThatTheCommitterMayStillHold() {
        Random random = new Random(1627);
        for (int round = 0; round < 500; round++) {
            SettledOffsetTracker tracker = new SettledOffsetTracker();
            long[] completedAtItsStart = new long[41];
            int taken = 0;
            int completed = 0;
            while (taken < 40) {
                if (completed == taken || random.nextInt(3) > 0) {
                    completedAtItsStart[++taken] = completed;
                    snapshot(tracker, taken);
                } else {
                    completed += 1 + random.nextInt(taken - completed);
                    long certainlyCommitted = completedAtItsStart[(int) completedAtItsStart[completed]];

                    assertThat(tracker.complete(completed)
                                    .splits()
                                    .get(0)
                                    .settled()
                                    .offset())
                            .isEqualTo(certainlyCommitted);
                }
            }
        }
    }
}
