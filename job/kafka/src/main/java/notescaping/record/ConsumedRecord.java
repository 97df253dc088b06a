package notescaping.record;

import org.apache.kafka.common.record.Record;
import org.apache.kafka.common.record.TimestampType;

/** A record as Kafka's consumer uses one. These are the methods that it has no need of. */
abstract class ConsumedRecord implements Record {
    /** The checksum is the batch's. */
    @Override
    public final void ensureValid() {}

    @Override
    public final int sequence() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final int keySize() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final boolean hasKey() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final int valueSize() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final boolean hasValue() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final boolean hasMagic(byte magic) {
        throw new UnsupportedOperationException();
    }

    @Override
    public final boolean isCompressed() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final boolean hasTimestampType(TimestampType type) {
        throw new UnsupportedOperationException();
    }
}
