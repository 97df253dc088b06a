package notescaping.job.connector;

import org.apache.flink.streaming.api.operators.AbstractStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.util.function.SerializableSupplier;

/**
 * Constructs an operator on the TaskManager. One that is serialized into the graph would carry the fields of the
 * submitter's Flink, and Flink 2.3 fails on an operator of 2.2. See SubmitUpgradeIT.
 */
public final class OperatorFactory<I, O> extends AbstractStreamOperatorFactory<O>
        implements OneInputStreamOperatorFactory<I, O> {
    private static final long serialVersionUID = 1L;

    private final SerializableSupplier<? extends OneInputStreamOperator<I, O>> constructor;

    public OperatorFactory(SerializableSupplier<? extends OneInputStreamOperator<I, O>> constructor) {
        this.constructor = constructor;
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals") // The signature is Flink's.
    public <T extends StreamOperator<O>> T createStreamOperator(StreamOperatorParameters<O> parameters) {
        SimpleOperatorFactory<O> local = SimpleOperatorFactory.of(constructor.get());
        local.setProcessingTimeService(processingTimeService);
        return local.createStreamOperator(parameters);
    }

    @Override
    @SuppressWarnings("rawtypes") // Likewise.
    public Class<? extends StreamOperator> getStreamOperatorClass(ClassLoader loader) {
        return constructor.get().getClass();
    }
}
