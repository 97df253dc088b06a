package notescaping.bench;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import notescaping.job.EscapeJob;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import notescaping.record.Output;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * The baseline: the same graph and settings, with an operator that only passes records on to the results topic. It cuts
 * long values, or it would write far more than the job does.
 */
final class PassThrough extends AbstractStreamOperator<Output> implements OneInputStreamOperator<KafkaRecord, Output> {
    private static final long serialVersionUID = 1L;

    /** About a small case's result. */
    private static final int MOST_BYTES = 256;

    private final String topic;

    private PassThrough(String topic) {
        this.topic = topic;
    }

    static void define(StreamExecutionEnvironment env, JobSettings settings) {
        EscapeJob.define(env, settings, new PassThrough(settings.kafka().resultsTopic()));
    }

    static byte[] head(byte[] value) {
        return value.length <= MOST_BYTES ? value : Arrays.copyOf(value, MOST_BYTES);
    }

    @Override
    public void processElement(StreamRecord<KafkaRecord> element) {
        KafkaRecord in = element.getValue();
        output.collect(element.replace(new Output(topic, in.key(), head(requireNonNull(in.value())), in.headers())));
    }
}
