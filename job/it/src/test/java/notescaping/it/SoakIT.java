package notescaping.it;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import notescaping.it.rig.FlinkCluster;
import notescaping.it.rig.Ordeal;
import notescaping.it.rig.Traffic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("soak")
class SoakIT {
    private static final int RECORDS = 1_000_000;
    private static final int ROUNDS = 6;

    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void everyRecordHasOneOutcomeThroughManyFaults() throws Exception {
        long seed = Long.getLong("soak.seed", 1627);
        List<Ordeal.Fault> faults = new ArrayList<>();
        IntStream.range(0, ROUNDS).forEach(round -> faults.addAll(List.of(Ordeal.Fault.values())));
        Collections.shuffle(faults, new Random(seed));
        Map<Ordeal.Fault, LongSummaryStatistics> recoveries = new EnumMap<>(Ordeal.Fault.class);

        try (FlinkCluster flink = new FlinkCluster(true);
                Ordeal ordeal = new Ordeal(flink);
                Traffic traffic = new Traffic(ordeal.topics(), seed, 4000)) {
            for (int i = 0; i < faults.size(); i++) {
                int due = (i + 1) * (RECORDS / faults.size() + 1);
                await().atMost(Duration.ofMinutes(2)).until(() -> traffic.sent() >= due);
                long start = System.nanoTime();
                ordeal.survive(faults.get(i));
                recoveries
                        .computeIfAbsent(faults.get(i), fault -> new LongSummaryStatistics())
                        .accept((System.nanoTime() - start) / 1_000_000);
            }
            int outcomes = traffic.finishAndCheck();

            Files.writeString(
                    Path.of("target/soak.txt"),
                    "seed %d: %d records, %d outcomes%nms to the next checkpoint:%n%s%n"
                            .formatted(
                                    seed,
                                    traffic.sent(),
                                    outcomes,
                                    recoveries.entrySet().stream()
                                            .map(Object::toString)
                                            .collect(joining("\n"))));
        }
    }
}
