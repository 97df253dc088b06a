package notescaping.job.source;

import java.util.List;
import notescaping.kafka.KafkaSettings;
import notescaping.options.JobSettings;
import notescaping.record.KafkaRecord;
import notescaping.record.Origin;
import notescaping.record.RecordLimit;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.header.Header;

/** Reads the cases topic as raw bytes. Nothing here looks inside a value, so no record can make it throw. */
public final class CasesSource {
    private CasesSource() {}

    public static DataStream<KafkaRecord> read(
            StreamExecutionEnvironment env, JobSettings settings, TypeInformation<KafkaRecord> type) {
        KafkaSettings kafka = settings.kafka();
        KafkaSourceBuilder<KafkaRecord> builder = KafkaSource.<KafkaRecord>builder()
                .setProperties(FetchGuard.addTo(kafka.consumer()))
                .setGroupId(kafka.groupId())
                .setTopics(kafka.casesTopic())
                .setStartingOffsets(start(settings.startFrom()))
                .setDeserializer(new RawRecords(type));
        Source<KafkaRecord, ?, ?> source = settings.bounded() ? BoundedSource.of(builder, kafka) : builder.build();
        return env.fromSource(source, WatermarkStrategy.noWatermarks(), "Read cases", type)
                .uid("cases");
    }

    @SuppressWarnings("deprecation") // The connector takes no other type.
    private static OffsetsInitializer start(JobSettings.StartFrom where) {
        return switch (where) {
            case COMMITTED -> OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST);
            case EARLIEST -> OffsetsInitializer.earliest();
            case LATEST -> OffsetsInitializer.latest();
        };
    }

    private record RawRecords(TypeInformation<KafkaRecord> type)
            implements KafkaRecordDeserializationSchema<KafkaRecord> {

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<KafkaRecord> out) {
            List<Header> headers = List.of(record.headers().toArray());
            int length = RecordLimit.length(record.value());
            if (!headers.isEmpty() && headers.get(headers.size() - 1) instanceof FetchGuard.Cut cut) {
                headers = headers.subList(0, headers.size() - 1);
                length = cut.fullLength();
            }
            Origin origin = new Origin(record.topic(), record.partition(), record.offset());
            out.collect(new KafkaRecord(origin, record.timestamp(), record.key(), record.value(), length, headers));
        }

        @Override
        public TypeInformation<KafkaRecord> getProducedType() {
            return type;
        }
    }
}
