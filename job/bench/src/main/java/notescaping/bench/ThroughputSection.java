package notescaping.bench;

import static java.util.Objects.requireNonNull;

import notescaping.kafka.KafkaAdmin;
import notescaping.local.DataFolder;
import notescaping.local.LocalJob;
import notescaping.options.JobSettings;

/** How fast a backlog is worked off, exactly-once, by the job and by the pass-through job in turn. */
final class ThroughputSection {
    /** On two busy cores, the compiler needs about this many to catch up. */
    private static final int WARM_UP_ROUNDS = 2;

    private static final int ROUNDS = 5;
    private static final int SMALL_CASES = 3_000_000;
    private static final int FULL_SIZE_CASES = 300;

    private final BenchCluster bench;
    private final CaseFeed feed;
    private final String topic;
    private final int count;
    private final Samples job = new Samples();
    private final Samples passThrough = new Samples();
    private final Samples single = new Samples();
    private final Samples checkpointMillis = new Samples();

    private ThroughputSection(BenchCluster bench, CaseFeed feed, int count) {
        this.bench = bench;
        this.feed = feed;
        this.topic = "cases" + count;
        this.count = count;
    }

    static void run(DataFolder folder) throws Exception {
        Table.start("Cases", "Job", "Pass-through", "Ratio", "Job at parallelism 1", "2 ÷ 1", "Longest checkpoint");
        try (BenchCluster bench = new BenchCluster(folder)) {
            new ThroughputSection(bench, CaseFeed.small(), SMALL_CASES)
                    .measure()
                    .print("small", 1, " a second");
            CaseFeed large = CaseFeed.fullSize();
            new ThroughputSection(bench, large, FULL_SIZE_CASES)
                    .measure()
                    .print("full-size", large.averageBytes() / 1e6, " MB/s");
        }
    }

    private ThroughputSection measure() throws Exception {
        feed.publish(bench.settings(topic).kafka(), count);
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            drain(BenchCluster.Variant.JOB, 2, new Samples());
            drain(BenchCluster.Variant.PASS_THROUGH, 2, new Samples());
        }
        for (int round = 0; round < ROUNDS; round++) {
            job.add(drain(BenchCluster.Variant.JOB, 2, checkpointMillis));
            passThrough.add(drain(BenchCluster.Variant.PASS_THROUGH, 2, new Samples()));
            single.add(drain(BenchCluster.Variant.JOB, 1, new Samples()));
        }
        return this;
    }

    private void print(String name, double scale, String unit) {
        Table.row(
                name,
                Table.number(job.median() * scale, unit),
                Table.number(passThrough.median() * scale, unit),
                Table.ratio(job.median(), passThrough.median()),
                Table.number(single.median() * scale, unit),
                Table.number(job.median() / single.median(), "×"),
                Table.number(checkpointMillis.quantile(1), " ms"));
    }

    /** Records a second, from when a tenth are written until all are, which leaves out the job's start. */
    private double drain(BenchCluster.Variant variant, int parallelism, Samples checkpoints) throws Exception {
        JobSettings settings = bench.settings(topic);
        LocalJob running = bench.start(variant, settings, parallelism);
        try (KafkaAdmin admin = new KafkaAdmin(settings.kafka())) {
            long before = BenchCluster.awaitResults(admin, count / 10);
            long start = System.nanoTime();
            long after = BenchCluster.awaitResults(admin, count);
            double rate = (after - before) * 1e9 / (System.nanoTime() - start);
            feed.checkResults(settings.kafka(), count, variant == BenchCluster.Variant.JOB);
            running.throwIfFailed();
            checkpoints.add((double) requireNonNull(running.graph().getCheckpointStatsSnapshot())
                    .getSummaryStats()
                    .getEndToEndDurationStats()
                    .getMaximum());
            return rate;
        } finally {
            running.stop();
            BenchCluster.deleteOutputs(settings.kafka());
        }
    }
}
