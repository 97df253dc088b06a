package notescaping.job.upload;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import notescaping.record.KafkaRecord;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the open uploads in keyed state, each under its token and with one timer. It also keeps an in-memory index
 * across keys, oldest first, which is rebuilt on a restore. Savepoints hold the states' names.
 */
public final class UploadStore {
    private static final String UPLOADS = "uploads";

    private final AbstractStreamOperator<?> operator;
    private final InternalTimerService<String> timers;
    private final MapState<String, Upload> uploads;
    private final MapState<String, KafkaRecord> parts;
    private final Map<Entry, Long> bytesByUpload = new LinkedHashMap<>();
    private long heldBytes;

    private record Entry(String key, String token) {}

    /** The serializers of the two states. */
    public record Serializers(TypeSerializer<Upload> uploads, TypeSerializer<KafkaRecord> parts)
            implements Serializable {}

    public UploadStore(AbstractStreamOperator<?> operator, InternalTimerService<String> timers, Serializers serializers)
            throws Exception {
        this.operator = operator;
        this.timers = timers;
        KeyedStateStore state = operator.getKeyedStateStore();
        this.uploads =
                state.getMapState(new MapStateDescriptor<>(UPLOADS, StringSerializer.INSTANCE, serializers.uploads()));
        this.parts = state.getMapState(
                new MapStateDescriptor<>("upload-parts", StringSerializer.INSTANCE, serializers.parts()));
        rebuildIndex();
    }

    private void rebuildIndex() throws Exception {
        List<Map.Entry<Entry, Upload>> restored = new ArrayList<>();
        try (Stream<String> keys = operator.<String>getKeyedStateBackend().getKeys(UPLOADS, VoidNamespace.INSTANCE)) {
            for (String key : keys.toList()) {
                operator.setCurrentKey(key);
                uploads.entries().forEach(open -> restored.add(Map.entry(entry(open.getKey()), open.getValue())));
            }
        }
        restored.sort(Comparator.comparingLong(open -> -open.getValue().waitedMillis()));
        restored.forEach(open -> updateIndex(open.getKey(), open.getValue()));
    }

    long now() {
        return timers.currentProcessingTime();
    }

    @Nullable
    Upload get(String token) throws Exception {
        return uploads.get(token);
    }

    void put(String token, Upload upload) throws Exception {
        uploads.put(token, upload);
        timers.registerProcessingTimeTimer(token, upload.dueAt());
        updateIndex(entry(token), upload);
    }

    @Nullable
    KafkaRecord part(String token, int number) throws Exception {
        return parts.get(partKey(token, number));
    }

    void putPart(String token, int number, KafkaRecord part) throws Exception {
        parts.put(partKey(token, number), part);
    }

    /** Removes the upload with its timer and its parts, and returns the parts by number. */
    SortedMap<Integer, KafkaRecord> remove(String token, Upload upload) throws Exception {
        SortedMap<Integer, KafkaRecord> held = new TreeMap<>();
        for (int number = 1; number <= upload.total() && held.size() < upload.received(); number++) {
            KafkaRecord part = part(token, number);
            if (part != null) {
                held.put(number, part);
                parts.remove(partKey(token, number));
            }
        }
        uploads.remove(token);
        timers.deleteProcessingTimeTimer(token, upload.dueAt());
        heldBytes -= requireNonNullElse(bytesByUpload.remove(entry(token)), 0L);
        return held;
    }

    /** Sets the operator's current key to that of the oldest upload, and returns the upload's token. */
    String switchToOldest() {
        Entry oldest = bytesByUpload.keySet().iterator().next();
        operator.setCurrentKey(oldest.key());
        return oldest.token();
    }

    public int count() {
        return bytesByUpload.size();
    }

    public long heldBytes() {
        return heldBytes;
    }

    private void updateIndex(Entry entry, Upload upload) {
        heldBytes += upload.heldBytes() - requireNonNullElse(bytesByUpload.put(entry, upload.heldBytes()), 0L);
    }

    private Entry entry(String token) {
        return new Entry((String) operator.getCurrentKey(), token);
    }

    private static String partKey(String token, int number) {
        return number + "/" + token;
    }
}
