package notescaping.job.sink;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobInfo;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.metrics.groups.SinkWriterMetricGroup;
import org.apache.flink.util.UserCodeClassLoader;

/** Flink's context for a writer, which also has the connector report where each record lands. */
record WatchedContext(WriterInitContext flink, Landings landings) implements WriterInitContext {
    @Override
    @SuppressWarnings("unchecked") // The connector asks for a consumer of RecordMetadata.
    public <M> Optional<Consumer<M>> metadataConsumer() {
        return Optional.of((Consumer<M>) landings);
    }

    @Override
    public UserCodeClassLoader getUserCodeClassLoader() {
        return flink.getUserCodeClassLoader();
    }

    @Override
    public MailboxExecutor getMailboxExecutor() {
        return flink.getMailboxExecutor();
    }

    @Override
    public ProcessingTimeService getProcessingTimeService() {
        return flink.getProcessingTimeService();
    }

    @Override
    public SinkWriterMetricGroup metricGroup() {
        return flink.metricGroup();
    }

    @Override
    public SerializationSchema.InitializationContext asSerializationSchemaInitializationContext() {
        return flink.asSerializationSchemaInitializationContext();
    }

    @Override
    public boolean isObjectReuseEnabled() {
        return flink.isObjectReuseEnabled();
    }

    @Override
    public <T> TypeSerializer<T> createInputSerializer() {
        return flink.createInputSerializer();
    }

    @Override
    public OptionalLong getRestoredCheckpointId() {
        return flink.getRestoredCheckpointId();
    }

    @Override
    public JobInfo getJobInfo() {
        return flink.getJobInfo();
    }

    @Override
    public TaskInfo getTaskInfo() {
        return flink.getTaskInfo();
    }
}
