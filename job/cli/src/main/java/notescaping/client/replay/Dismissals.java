package notescaping.client.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import notescaping.client.OrderedProducer;
import notescaping.client.PositionSet;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaErrors;
import notescaping.kafka.TopicReader;
import notescaping.record.DeadLetter;
import notescaping.record.TopicPartitionOffset;
import notescaping.setup.SetupException;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.internals.Topic;
import org.jspecify.annotations.Nullable;

/**
 * The letters that users have closed. They are listed in a topic of their own, so that a consumer of dead letters meets
 * nothing new. A record's key is a letter's position, and its value is the id of the topic that the letter is in.
 */
public final class Dismissals implements AutoCloseable {
    private static final String SUFFIX = "-dismissed";
    private static final Pattern POSITION = Pattern.compile("(\\d{1,9}):(\\d{1,18})");

    private final KafkaAdmin admin;
    private final TopicDescription letters;
    private final Consumer<String> warn;
    private @Nullable OrderedProducer producer;

    public Dismissals(KafkaAdmin admin, Consumer<String> warn) {
        this.warn = warn;
        this.admin = admin;
        this.letters = admin.require(admin.kafka().deadLettersTopic());
    }

    /** To a user whose ACLs do not cover the topic, no letter is dismissed. Kafka does not say whether it exists. */
    static Predicate<DeadLetter> read(KafkaAdmin admin) {
        String letters = admin.kafka().deadLettersTopic();
        PositionSet dismissed = new PositionSet();
        if (isVisible(admin, letters + SUFFIX)) {
            byte[] topicId = idOf(admin.require(letters));
            TopicReader.readAll(admin, letters + SUFFIX, record -> {
                Matcher position = POSITION.matcher(new String(requireNonNullElse(record.key(), new byte[0]), UTF_8));
                if (position.matches() && Arrays.equals(record.value(), topicId)) {
                    dismissed.add(new TopicPartitionOffset(
                            letters, Integer.parseInt(position.group(1)), Long.parseLong(position.group(2))));
                }
            });
        }
        return letter -> dismissed.contains(letter.position());
    }

    private static boolean isVisible(KafkaAdmin admin, String topic) {
        try {
            return Topic.isValid(topic) && admin.describe(topic).isPresent();
        } catch (SetupException e) {
            if (KafkaErrors.isDenied(e)) {
                return false;
            }
            throw e;
        }
    }

    private static byte[] idOf(TopicDescription topic) {
        return topic.topicId().toString().getBytes(UTF_8);
    }

    /** {@code onAcknowledged} runs once Kafka has the dismissal. */
    public void add(DeadLetter letter, Runnable onAcknowledged) {
        if (producer == null) {
            String topic = letters.name() + SUFFIX;
            if (admin.describe(topic).isEmpty()) {
                create(topic);
            } else if (retentionOf(topic) < retentionOf(letters.name())) {
                warn.accept(topic + " keeps records for less time than " + letters.name()
                        + ", so letters will open again; raise its retention.ms.");
            }
            producer = new OrderedProducer(admin, admin.settings(topic), Map.of());
        }
        producer.send(null, letter.name().getBytes(UTF_8), idOf(letters), List.of(), at -> onAcknowledged.run());
    }

    /** A dismissal is newer than its letter, so with the same retention it outlives it. */
    private void create(String topic) {
        long retention = retentionOf(letters.name());
        NewTopic described = new NewTopic(
                        topic, 1, (short) letters.partitions().get(0).replicas().size())
                .configs(Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG,
                        Long.toString(retention == Long.MAX_VALUE ? -1 : retention)));
        admin.create(described);
    }

    private long retentionOf(String topic) {
        return admin.settings(topic).retention().map(Duration::toMillis).orElse(Long.MAX_VALUE);
    }

    /** Waits until Kafka has every dismissal. */
    public void finish() {
        Optional.ofNullable(producer).ifPresent(OrderedProducer::finish);
    }

    @Override
    public void close() {
        Optional.ofNullable(producer).ifPresent(OrderedProducer::close);
    }
}
