package notescaping.job.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The released savepoints have no pending transactions, so the serialized form of those is pinned here. */
class SinkStateTest {
    private static final String ID = "00026964";
    private static final String PRODUCER = "0000000000000007";
    private static final String EPOCH = "0002";
    private static final String PARTITION = "000172" + "00000001";
    private static final String TIMES = "00".repeat(16);
    private static final TransactionOffsets PENDING = new TransactionOffsets(
            "id", 7, (short) 2, Map.of(new TopicPartition("r", 1), new TransactionOffsets.Range(3, 9, 4)));

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }

    @Test
    void theRunsOfFormat2BecomeOneRange() throws IOException {
        String connectors = "00000002" + "00000003" + "abcdef";
        String runs = "00000002" + PARTITION + "%016x%016x".formatted(3, 5) + TIMES + PARTITION
                + "%016x%016x".formatted(8, 10) + TIMES;

        assertThat(new WriterState.Serializer()
                        .deserialize(100, bytes(connectors + "00000001" + ID + PRODUCER + EPOCH + runs)))
                .isEqualTo(new WriterState(List.of(), List.of(PENDING)));
    }

    @Test
    void format3IsWrittenAndReadAsReleased() throws IOException {
        WriterState state = new WriterState(List.of("id"), List.of(PENDING));
        byte[] released = bytes("00000001" + ID + "00000001" + ID + PRODUCER + EPOCH + "00000001" + PARTITION
                + "%016x%016x%016x".formatted(3, 9, 4));

        assertThat(new WriterState.Serializer().serialize(state)).isEqualTo(released);
        assertThat(new WriterState.Serializer().deserialize(101, released)).isEqualTo(state);
    }

    @Test
    void committablesOfEveryFormatAreReadAndLaterOnesRefused() throws IOException {
        AttemptCommittable.Serializer serializer = new AttemptCommittable.Serializer();
        String plain = EPOCH + PRODUCER + ID;
        AttemptCommittable stamped = new AttemptCommittable((short) 2, 7, "id", "a");

        assertThat(serializer.deserialize(1, bytes(plain))).isEqualTo(new AttemptCommittable((short) 2, 7, "id", ""));
        assertThat(serializer.deserialize(100, bytes("00000001" + "0000000e" + plain + "000161")))
                .isEqualTo(stamped);
        assertThat(serializer.deserialize(101, serializer.serialize(stamped))).isEqualTo(stamped);
        assertThatThrownBy(() -> serializer.deserialize(102, new byte[0])).hasMessageContaining("version 102");
    }
}
