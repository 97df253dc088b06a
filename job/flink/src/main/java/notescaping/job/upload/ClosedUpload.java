package notescaping.job.upload;

import java.util.Collection;
import java.util.List;
import notescaping.record.KafkaRecord;
import notescaping.solver.Outcome;

/** An upload that is no longer open: either complete or rejected. */
public sealed interface ClosedUpload {
    /** Every part has arrived. {@code last} is the one that completed it. */
    record Joined(byte[] document, KafkaRecord last, List<KafkaRecord> parts) implements ClosedUpload {}

    /** Each of these parts must get a dead letter. */
    record Rejected(Collection<KafkaRecord> parts, Outcome.Rejected why) implements ClosedUpload {}
}
