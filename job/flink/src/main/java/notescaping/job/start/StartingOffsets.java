package notescaping.job.start;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import notescaping.kafka.CommittedOffset;
import notescaping.kafka.PartitionLineage;
import notescaping.kafka.SettledOffset;
import notescaping.kafka.TopicIds;
import notescaping.options.JobSettings.StartFrom;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Decides where to start reading in each partition. No other class does: a reader that meets anything unexpected fails,
 * and the restart comes here.
 *
 * <p>The position comes from the restored state, or else from --start-from and the group's offsets. It is then adjusted
 * for truncation and retention. With no state, the job also goes back to the settled offset, and skips the records that
 * the output topics show to be answered. This class does no I/O: {@link Log} describes the partition.
 */
final class StartingOffsets {
    /**
     * In state format 1, this offset means "the group's committed offset". Any other negative one means "the earliest".
     */
    private static final long FORMAT_1_COMMITTED = -3;

    private final TopicIds topics;
    private final String job;
    private final long now;
    private final List<StartNotice> notices = new ArrayList<>();

    /**
     * One partition of the cases topic, as it is now.
     *
     * @param committedEnd its last stable offset: where its first open transaction begins, or else its end
     */
    record Log(TopicPartition partition, long start, long committedEnd, long end, EpochEnds epochs) {}

    /** Looks up the offset at which a leader epoch ends, if the partition's leader knows it. */
    interface EpochEnds {
        Optional<OffsetAndMetadata> of(int leaderEpoch);
    }

    /**
     * The plan for a start with no state, made before the output topics are read.
     *
     * @param split where to start if there is no search
     * @param search which outputs to look for, if any
     */
    record StartPlan(CasesSplit split, Optional<Search> search) {}

    /**
     * A search for the outputs of the records from a settled offset up to {@code end}.
     *
     * @param verifiedBefore before this offset, the commit metadata proves that the outputs were written for these
     *     records, and not for a truncated or recreated log
     * @param hasTime whether {@code from.outputsSince()} is known. If not, the time of the first record is used
     */
    record Search(SettledOffset from, long verifiedBefore, long end, boolean hasTime) {
        static Search withoutTime(long offset) {
            return new Search(new SettledOffset(offset, 0), offset, Long.MAX_VALUE, false);
        }
    }

    StartingOffsets(TopicIds topics, String job, long now) {
        this.topics = topics;
        this.job = job;
        this.now = now;
    }

    List<StartNotice> notices() {
        return List.copyOf(notices);
    }

    /**
     * Decides for a job that has state. A partition that the state lacks was added later, so it is read from its start.
     */
    CasesSplit resume(Log log, @Nullable CasesSplit restored, @Nullable CommittedOffset committed) {
        CommittedOffset own = committed == null || committed.isMirrored(topics) ? null : committed;
        if (restored == null || restored.offset() < 0) {
            boolean fromGroup = restored != null && restored.offset() == FORMAT_1_COMMITTED;
            return (fromGroup && own != null) ? adjustToLog(splitOf(log, own), log) : fresh(log, log.start());
        }
        if (restored.lineage().isOfAnother(topics)) {
            notices.add(new StartNotice(
                    StartNotice.Kind.PARTITION_RECREATED,
                    1,
                    "The topic " + log.partition().topic() + " was deleted and recreated. Reading " + log.partition()
                            + " from its start, not from offset " + restored.offset()
                            + "; any unread records of the old topic are gone"));
            return adjustToLog(
                    CasesSplit.startingAt(log.partition(), 0, PartitionLineage.begin(topics, true, now), now), log);
        }
        if (restored.lineage().equals(PartitionLineage.UNKNOWN) && own == null) {
            notices.add(
                    StartNotice.warning("The group has no offset in " + log.partition() + ", and this state is too old"
                            + " to name its topic's id. If the topic was recreated, this run skips its records before offset "
                            + restored.offset() + ". To answer them, start with no state"));
        }
        if (restored.settled().equals(CasesSplit.UNKNOWN_SETTLED)) {
            long settled = Math.min(own == null ? 0 : own.settled().offset(), restored.offset());
            return adjustToLog(
                    restored.with(new SettledOffset(settled, restored.lineage().since())), log);
        }
        return adjustToLog(restored, log);
    }

    /** Decides for a job with no state. */
    StartPlan plan(Log log, StartFrom asked, @Nullable CommittedOffset committed) {
        boolean own = committed != null && !committed.isMirrored(topics);
        // After a failure before the first checkpoint, resolving "latest" again would skip the records since the job
        // began.
        boolean failedOver = committed != null && committed.run().job().equals(job) && !committed.isOfFinishedBatch();
        if (asked == StartFrom.EARLIEST || (asked == StartFrom.LATEST && !failedOver)) {
            return planAt(log, asked == StartFrom.EARLIEST ? log.start() : log.committedEnd(), committed);
        }
        // A mirror never writes an offset past the log's end, so such an offset predates the topic's recreation.
        if (committed == null || (!own && committed.offset() > log.end())) {
            return new StartPlan(fresh(log, log.start()), Optional.of(Search.withoutTime(log.start())));
        }
        if (!own) {
            long settled = Math.max(log.start(), committed.settled().offset());
            return new StartPlan(
                    fresh(log, Math.max(settled, committed.offset()))
                            .with(PartitionLineage.begin(topics, false, now).startingAt(settled)),
                    Optional.of(Search.withoutTime(settled)));
        }
        return planFromOwn(log, committed);
    }

    private StartPlan planFromOwn(Log log, CommittedOffset committed) {
        CasesSplit split = adjustToLog(splitOf(log, committed), log);
        if (!committed.hasMetadata() || committed.moved()) {
            // An operator has reset the offset, which means "answer from here", even what was answered before.
            return new StartPlan(split.with(new SettledOffset(split.offset(), now)), Optional.empty());
        }
        SettledOffset from = new SettledOffset(
                Math.min(committed.settled().offset(), split.offset()),
                committed.settled().outputsSince());
        // Outputs for offsets past a truncation belong to records that are gone.
        long end = split.offset() < committed.offset() ? split.offset() : Long.MAX_VALUE;
        return new StartPlan(split, Optional.of(new Search(from, split.offset(), end, true)));
    }

    /**
     * Plans a start at an offset that the user chose. Every record from there on is answered, even if it was before.
     */
    StartPlan planAt(Log log, long offset, @Nullable CommittedOffset committed) {
        CasesSplit split = fresh(log, offset);
        return new StartPlan(
                committed == null || committed.isMirrored(topics)
                        ? split
                        : split.with(committed.lineage().at(offset, topics).startingAt(offset)),
                Optional.empty());
    }

    /**
     * Moves the split back to the start of the search, with the answered records to skip, so that the others are
     * answered.
     */
    CasesSplit skipAnswered(Log log, CasesSplit split, Search search, AnsweredOffsets answered) {
        long from = search.from().offset();
        long unanswered = split.offset() - from - answered.countBefore(split.offset());
        if (unanswered > 0) {
            notices.add(StartNotice.warning("Of the offsets " + from + " to " + (split.offset() - 1) + " in "
                    + log.partition() + ", which the last job had read, " + unanswered + " have no outcome in the"
                    + " output topics. Answering those that hold a record. If their outputs had been committed and"
                    + " were removed since, they are answered twice"));
        }
        if (!answered.isEmpty()) {
            notices.add(StartNotice.warning("Skipping " + answered.countBefore(Long.MAX_VALUE) + " records of "
                    + log.partition() + " that the output topics show to be answered"));
        }
        long offset = Math.max(from, log.start());
        CasesSplit back = offset == split.offset() ? split : split.at(offset, Optional.empty());
        // After a truncation, use the split's later time, so that no future search finds the lost records' outputs.
        long since = search.end() == Long.MAX_VALUE
                ? search.from().outputsSince()
                : split.settled().outputsSince();
        return back.with(answered.from(offset)).with(new SettledOffset(offset, since));
    }

    private CasesSplit fresh(Log log, long offset) {
        return CasesSplit.startingAt(
                log.partition(),
                offset,
                PartitionLineage.begin(topics, false, now).startingAt(offset),
                now);
    }

    private static CasesSplit splitOf(Log log, CommittedOffset committed) {
        return CasesSplit.startingAt(log.partition(), committed.offset(), committed.lineage(), 0)
                .at(committed.offset(), committed.moved() ? Optional.empty() : committed.leaderEpoch())
                .with(committed.settled());
    }

    /** Moves the position back if the log was truncated before it, and forward if retention has removed it. */
    private CasesSplit adjustToLog(CasesSplit given, Log log) {
        CasesSplit split = given;
        Optional<OffsetAndMetadata> epochEnd = split.leaderEpoch().flatMap(log.epochs()::of);
        if (epochEnd.isEmpty()) {
            // The leader does not know this epoch, and the consumer would wait for one that does.
            split = split.at(split.offset(), Optional.empty());
        }
        long common =
                Math.min(log.end(), epochEnd.map(OffsetAndMetadata::offset).orElse(log.end()));
        if (common < split.offset()) {
            notices.add(new StartNotice(
                    StartNotice.Kind.PARTITION_TRUNCATED,
                    1,
                    log.partition() + " has been truncated, and has lost the offsets " + common + " to "
                            + (split.offset() - 1) + ", which the job had read. Going on from offset " + common
                            + ". Outputs that name those offsets may be of the lost records or of new ones"));
            split = split.at(common, epochEnd.flatMap(OffsetAndMetadata::leaderEpoch))
                    .with(AnsweredOffsets.NONE)
                    .with(new SettledOffset(Math.min(common, split.settled().offset()), now));
        }
        if (split.offset() < log.start()) {
            long removed = log.start() - split.offset();
            notices.add(new StartNotice(
                    StartNotice.Kind.RECORDS_REMOVED_UNREAD,
                    removed,
                    removed + " records were removed from " + log.partition() + " before they were read, at offsets "
                            + split.offset() + " to " + (log.start() - 1) + ", and will never be answered."
                            + " Raise the topic's retention, or reduce the job's lag"));
            split = split.at(log.start(), Optional.empty());
        }
        return split.with(split.lineage().at(split.offset(), topics));
    }
}
