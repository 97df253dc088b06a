package notescaping.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.record.DefaultRecordBatch;
import org.apache.kafka.common.record.Record;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.utils.BufferSupplier;
import org.apache.kafka.common.utils.ByteUtils;
import org.apache.kafka.common.utils.CloseableIterator;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks a batch for Kafka's consumer as a stream, and keeps only a part of whatever is far past the limits. The layout
 * is under "Record" in the message format of Kafka's documentation.
 *
 * <p>A record is valid until the next is asked for. Its contents stay packed until the consumer asks for its key, which
 * it does first, and only for a record that it will return. That is also where an exception ends a poll without harm.
 */
public final class BatchReader extends ConsumedRecord implements CloseableIterator<Record> {
    /** More than a record within the limits can have, even with those that its dead letter adds. */
    static final int KEPT_HEADERS = 70_000;

    private final DefaultRecordBatch batch;
    private final InputStream in;
    private final PollBudget budget;
    private final int longestValue;
    private int left;
    private int length;
    private long timestamp;
    private long offset;
    private boolean packed;
    private byte @Nullable [] key;
    private byte @Nullable [] value;
    private final List<Header> headers = new ArrayList<>();

    public BatchReader(DefaultRecordBatch batch, BufferSupplier buffers, PollBudget budget, int longestValue) {
        this.batch = batch;
        this.in = batch.recordInputStream(buffers);
        this.budget = budget;
        this.longestValue = longestValue;
        this.left = batch.countOrNull();
    }

    @Override
    public long offset() {
        return offset;
    }

    @Override
    public long timestamp() {
        return timestamp;
    }

    @Override
    public int sizeInBytes() {
        return ByteUtils.sizeOfVarint(length) + length;
    }

    @Override
    public @Nullable ByteBuffer key() {
        if (packed) {
            budget.requireRoom();
            read(this::unpack);
            budget.add(KafkaRecord.heapBytes(key, value, headers));
        }
        return key == null ? null : ByteBuffer.wrap(key);
    }

    @Override
    public @Nullable ByteBuffer value() {
        return value == null ? null : ByteBuffer.wrap(value);
    }

    @Override
    public Header[] headers() {
        return headers.toArray(Record.EMPTY_HEADERS);
    }

    @Override
    public boolean hasNext() {
        return left > 0;
    }

    @Override
    public Record next() {
        read(this::advance);
        return this;
    }

    private void advance() throws IOException {
        if (packed) {
            unpack();
        }
        key = null;
        value = null;
        headers.clear();
        length = ByteUtils.readVarint(in);
        in.read(); // The attributes, which are unused.
        long created = batch.baseTimestamp() + ByteUtils.readVarlong(in);
        timestamp = batch.timestampType() == TimestampType.LOG_APPEND_TIME ? batch.maxTimestamp() : created;
        offset = batch.baseOffset() + ByteUtils.readVarint(in);
        packed = true;
        left--;
    }

    private void unpack() throws IOException {
        packed = false;
        int keyLength = ByteUtils.readVarint(in);
        key = readField(keyLength, KafkaRecord.KEPT_OF_OVERSIZED);
        int valueLength = ByteUtils.readVarint(in);
        value = readField(valueLength, valueLength <= longestValue ? valueLength : KafkaRecord.KEPT_OF_OVERSIZED);
        long dropped = Math.max(0, keyLength - KafkaRecord.KEPT_OF_OVERSIZED) + readHeaders();
        if (dropped > 0) {
            headers.add(EscapeHeaders.of(EscapeHeaders.DROPPED, dropped));
        }
        if (valueLength > longestValue) {
            headers.add(new KafkaRecord.TruncationMarker(valueLength));
        }
    }

    /** Keeps the last that fit, since the job's own come last on an output. Returns the bytes of the others. */
    private long readHeaders() throws IOException {
        int count = ByteUtils.readVarint(in);
        if (count == 0) {
            return 0;
        }
        Deque<Header> kept = new ArrayDeque<>();
        long keptBytes = 0;
        long dropped = 0;
        for (; count > 0; count--) {
            int nameLength = ByteUtils.readVarint(in);
            byte[] name = requireNonNull(readField(nameLength, KafkaRecord.KEPT_OF_OVERSIZED));
            int valueLength = ByteUtils.readVarint(in);
            byte[] bytes = readField(valueLength, KafkaRecord.KEPT_OF_OVERSIZED);
            long size = (long) nameLength + Math.max(0, valueLength);
            if (size > KafkaRecord.KEPT_OF_OVERSIZED) {
                dropped += size;
            } else {
                kept.add(new RecordHeader(new String(name, UTF_8), bytes));
                keptBytes += KafkaRecord.bytesOf(kept.getLast());
            }
            while (keptBytes > KafkaRecord.KEPT_OF_OVERSIZED || kept.size() > KEPT_HEADERS) {
                long first = KafkaRecord.bytesOf(kept.remove());
                keptBytes -= first;
                dropped += first;
            }
        }
        headers.addAll(kept);
        return dropped;
    }

    private byte @Nullable [] readField(int fieldLength, int mostKept) throws IOException {
        if (fieldLength < 0) {
            return null;
        }
        byte[] kept = new byte[Math.min(fieldLength, mostKept)];
        in.skipNBytes(fieldLength - in.readNBytes(kept, 0, kept.length));
        return kept;
    }

    private interface Reading {
        void run() throws IOException;
    }

    /** Never throws a KafkaException: after one the consumer would ask again, with the stream in mid-record. */
    private void read(Reading reading) {
        try {
            reading.run();
        } catch (IOException | KafkaException e) {
            throw new IllegalStateException("The batch at offset " + batch.baseOffset() + " can't be unpacked", e);
        }
    }

    @Override
    public void close() {
        read(in::close);
    }
}
