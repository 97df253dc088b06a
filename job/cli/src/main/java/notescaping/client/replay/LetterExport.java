package notescaping.client.replay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import notescaping.client.DeadLetterTopic;
import notescaping.client.LetterSelection;
import notescaping.client.PositionSet;
import notescaping.client.RecentRecords;
import notescaping.client.RejectedUploads;
import notescaping.record.DeadLetter;
import notescaping.record.KafkaRecord;
import notescaping.record.Part;
import notescaping.record.TopicPartitionOffset;
import notescaping.record.ValueSolver;
import notescaping.registry.RegistryException;
import notescaping.setup.SetupException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Writes dead letters' inputs as files, an upload's parts joined. It never overwrites a file, which may have been edited. */
public final class LetterExport {
    private final DeadLetterTopic topic;
    private final LetterFolder folder;
    private final ValueSolver decoder;
    private final Listener listener;

    /** The parts that have been written to files of their own, until their upload is whole. */
    private final Map<TopicPartitionOffset, Path> parts = new HashMap<>();

    private long written;
    private long failed;

    /** Hears of each file, and of each problem. */
    public interface Listener {
        void written(Path file, DeadLetter letter);

        void warn(String message);
    }

    /** How many files were written, were there already, and could not be made. */
    public record Totals(long written, long kept, long failed) {}

    public LetterExport(DeadLetterTopic topic, LetterFolder folder, ValueSolver decoder, Listener listener) {
        this.topic = topic;
        this.folder = folder;
        this.decoder = decoder;
        this.listener = listener;
    }

    public Totals run(LetterSelection chosen) throws IOException {
        PositionSet due = new PositionSet();
        List<DeadLetter> chosenParts = new ArrayList<>();
        Set<Part.Name> names = new HashSet<>();
        topic.forEachIn(
                chosen.period(),
                chosen::includes,
                letter -> RejectedUploads.nameOf(letter)
                        .ifPresentOrElse(
                                name -> {
                                    names.add(name);
                                    chosenParts.add(letter);
                                },
                                () -> due.add(letter.position())));
        RejectedUploads uploads = RejectedUploads.find(topic, names);
        chosenParts.stream()
                .map(uploads::of)
                .forEach(upload -> upload.parts().values().forEach(part -> due.add(part.position())));
        long kept = folder.files().keySet().stream().filter(due::contains).count();
        Path scratch = folder.beginWriting();
        try {
            topic.forEachOriginal(
                    names.isEmpty() ? chosen.period() : RecentRecords.ALL,
                    letter -> due.contains(letter.position())
                            && !folder.files()
                                    .containsKey(uploads.of(letter).first().position()),
                    (letter, original) -> take(letter, original, uploads.of(letter), scratch));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            Utils.delete(scratch.toFile());
        }
        return new Totals(written, kept, failed);
    }

    private void take(
            DeadLetter letter,
            Optional<ConsumerRecord<byte[], byte[]>> original,
            RejectedUploads.Upload upload,
            Path scratch) {
        if (original.isEmpty() || !KafkaRecord.of(original.get(), null).hasWholeValue()) {
            failed++;
            listener.warn(
                    "escape: not exported: "
                            + (original.isEmpty()
                                    ? DeadLetterTopic.gone(letter)
                                    : letter.name()
                                            + " is too large for this heap; give Java three times its size, such as with JAVA_OPTS=-Xmx2g"));
            return;
        }
        try {
            Path file = scratch.resolve(letter.name().replace(':', '-'));
            parts.put(
                    letter.position(),
                    Files.write(file, requireNonNullElse(original.get().value(), new byte[0])));
            if (upload.parts().values().stream().allMatch(part -> parts.containsKey(part.position()))) {
                finish(upload);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void finish(RejectedUploads.Upload upload) throws IOException {
        DeadLetter first = upload.first();
        Path joined = requireNonNull(parts.remove(first.position()));
        for (DeadLetter later :
                upload.parts().tailMap(upload.parts().firstKey(), false).values()) {
            Path part = requireNonNull(parts.remove(later.position()));
            Files.write(joined, Files.readAllBytes(part), StandardOpenOption.APPEND);
            Files.delete(part);
        }
        byte[] start;
        try (InputStream in = Files.newInputStream(joined)) {
            start = in.readNBytes(1024);
        }
        if (ValueSolver.needsRegistry(start, first.headers())) {
            byte[] json = asJson(Files.readAllBytes(joined), first);
            start = json == null ? start : json;
            joined = json == null ? joined : Files.write(joined, json);
        }
        Path file = Files.move(joined, folder.fileFor(upload, start));
        written++;
        listener.written(file, first);
        if (!upload.isWhole()) {
            listener.warn(file + " " + MendedFiles.NOT_WHOLE + ".");
        }
    }

    /** Avro and Protobuf can't be edited, and their JSON is read alike. Null if there is no registry, or it is broken. */
    private byte @Nullable [] asJson(byte[] value, DeadLetter letter) {
        try {
            return decoder.toJson(value, letter);
        } catch (RegistryException e) {
            throw new SetupException(e.getMessage() + "; the same command exports the rest", e);
        }
    }
}
