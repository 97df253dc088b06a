package notescaping.job;

import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The baseline: the same graph and settings, with an operator that only passes records on to the results topic. */
public final class PassThrough extends AbstractStreamOperator<KafkaRecord>
        implements OneInputStreamOperator<KafkaRecord, KafkaRecord> {
    private static final long serialVersionUID = 1L;

    private final String topic;

    private PassThrough(String topic) {
        this.topic = topic;
    }

    public static void define(StreamExecutionEnvironment env, JobSettings settings) {
        EscapeJob.define(env, settings, new PassThrough(settings.kafka().resultsTopic()));
    }

    @Override
    public void processElement(StreamRecord<KafkaRecord> element) {
        KafkaRecord in = element.getValue();
        output.collect(
                element.replace(KafkaRecord.output(KafkaRecord.anywhereIn(topic), in.key(), in.value(), in.headers())));
    }
}
